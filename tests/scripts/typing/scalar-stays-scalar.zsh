s=1
(( s = 2.5 )); print $s
(( s = 4. )); print $s
s=1+1; typeset -p s

#> 2.5
#> 4.
#> typeset s=1+1
