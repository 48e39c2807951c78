print before
false
exit

#> before
#? 1
