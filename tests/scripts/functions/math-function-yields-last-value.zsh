cube() { (( $1 ** 3 )); true }
functions -M cube 1
print $(( cube(3) + 1 )) $(( cube(1.5) )) $(( cube(cube(2)) ))

#> 28 3.375 512
