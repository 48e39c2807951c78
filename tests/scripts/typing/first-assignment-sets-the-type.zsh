(( i = 1, f = 1.5 ))
(( i = 2.9, f = 2 ))
print $i $f
typeset -p i f

#> 2 2.0000000000
#> typeset -i i=2
#> typeset -F f=2.0000000000
