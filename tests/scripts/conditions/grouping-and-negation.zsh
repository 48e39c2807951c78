[[ a = a || a = b && a = c ]]; print $?
[[ ( a = a || a = b ) && a = c ]]; print $?
[[ ! -n '' &&
   ! ( a = b ) ]]; print $?

#> 0
#> 1
#> 0
