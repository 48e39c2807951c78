inner() { (( [#16] 1 )); (( 255 )); }
plain() { echo $(( 255 )); (( 1 )); }
functions -M inner; functions -M plain
echo $(( inner(0) ))
: $(( [#2] plain(0) ))

#> 255
#> 255
