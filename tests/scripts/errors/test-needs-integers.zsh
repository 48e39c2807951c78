[ 1+1 -eq 2 ]; print $?
[ 1.5 -gt 1 ]; print $?

#> 2
#> 2
#! integer expression expected
