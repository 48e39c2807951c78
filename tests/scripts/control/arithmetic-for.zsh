for (( i = 0, j = 5; i < j; i++, j-- )); do print $i $j; done
for (( ; ; )); do (( ++i > 4 )) && break; done
for (( x = 0.; x < 1; x += .5 )); do print $x; done
typeset -p i

#> 0 5
#> 1 4
#> 2 3
#> 0.0000000000
#> 0.5000000000
#> typeset -i i=5
