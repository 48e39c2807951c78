integer i
float f
print $(( i = 2.7 )) $(( f = 2 )) $(( i += 0.9 )) $i

#> 2 2. 2.8999999999999999 2
