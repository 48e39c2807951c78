a=(7 8) text='3 apples'
(( n = text * 2 + a[1] )) 2>/dev/null
print $? "[$n]"
(( m = text * 2 + [#16] 1 )) 2>/dev/null
print $? "[$m]"

#> 2 []
#> 2 []
