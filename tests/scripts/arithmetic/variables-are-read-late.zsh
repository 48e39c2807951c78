x=1; print $(( x + (x = 5) ))
x=1; print $(( x + x++ ))
x=1; print $(( x * 1 + (x = 5) ))
x=1; print $(( x += (x = 5) ))

#> 10
#> 3
#> 6
#> 10
