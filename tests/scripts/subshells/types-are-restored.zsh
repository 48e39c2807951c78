integer n=1; s=2
( unset n; n=text; typeset -F s; readonly s )
n=2+2; s=2+2
print $n $s

#> 4 2+2
