inner() { text=$(exit 3); (( 1 )); }
functions -M inner
x=$(( inner(0) )); echo $?

#> 0
