a=(7 8) text='a[$(print 2)]'
(( n = text )) 2>/dev/null
print $? "[$n]"

#> 2 []
