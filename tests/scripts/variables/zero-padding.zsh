typeset -Z 3 n=7; print $n
n=12345; print $n
(( n = 42 )); print $n $(( n + 1 ))
typeset -i -Z 4 i=-5; print -- $i

#> 007
#> 345
#> 042 43
#> -005
