a=(1 2) i=2
a[i*2]=4
a[-1]+=0
typeset -p a
fresh[2]=x; typeset -p fresh

#> typeset -a a=( 1 2 '' 40 )
#> typeset -a fresh=( '' x )
