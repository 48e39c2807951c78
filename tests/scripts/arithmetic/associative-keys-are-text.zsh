typeset -A h
k=x
(( h[k] = 1, h[$k] = 2, h[1+1] = 3, h[k]++ ))
print $h[k] $h[x] ${h[1+1]} "[$h[2]]"

#> 2 2 3 []
