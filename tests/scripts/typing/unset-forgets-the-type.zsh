integer n=1
unset n
n=1+1; print $n
unset n
(( n = .5 )); print $n

#> 1+1
#> 0.5000000000
