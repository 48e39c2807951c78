x=-3
print $(( $x ** 2 )) $(( 1 - $x )) $(( - $x ))
print $(( 1 -$x ))

#> 9 4 3
#! operator expected
#? 1
