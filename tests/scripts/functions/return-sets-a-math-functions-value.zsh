f() { (( $1 * 2 )); return 0 }
functions -M f 1
print $(( f(4) ))

#> 0
