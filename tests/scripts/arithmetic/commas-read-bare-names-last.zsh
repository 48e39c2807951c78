e='t = 9' t=1
print $(( 0, e, t )) $t

#> 1 9
