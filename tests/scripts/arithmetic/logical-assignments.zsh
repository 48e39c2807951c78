u=0 g=5 x=1
print $(( u ||= g += 2 )) $u $g
print $(( x ^^= 1 )) $x

#> 3 3 5
#> 0 1
