a=([3]=c [1]=a b)
typeset -p a
typeset -A h=([one]=1 ['t w o']=2)
print $h[one] ${h[t w o]}

#> typeset -a a=( a b c )
#> 1 2
