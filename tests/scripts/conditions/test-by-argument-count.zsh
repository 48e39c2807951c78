[ ]; print $?
[ '' ]; print $?
[ -n ]; print $?
[ ! x ]; print $?

#> 1
#> 1
#> 0
#> 1
