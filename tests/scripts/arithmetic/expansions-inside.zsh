x=12 a=(1 2 3)
print $(( ${x} + ${#a} + $#x + ${missing:-5} ))
print $(( $(print 6) * `print 7` ))
print $(( "$x" + "1" ))
(( "x" > 3 )) && print bigger

#> 22
#> 42
#> 13
#> bigger
