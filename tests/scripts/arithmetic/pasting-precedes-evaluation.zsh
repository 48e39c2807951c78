x=1
print $(( x = 5, $x + x ))
print $(( 0 && $(( y = 3 )) )) $y

#> 6
#> 0 3
