a=(1 2 3)
unset 'a[2]'
typeset -p a

#> typeset -a a=( 1 '' 3 )
