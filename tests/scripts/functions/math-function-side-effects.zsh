bump() { (( ++n )) }
functions -M bump 0
n=1
print $(( n + bump() )) $(( 0 && bump() )) $n

#> 4 0 2
