typeset -A h=(['a ]']=1 [b]=2)
a=(x '[' y)
typeset -p h a

#> typeset -A h=( ['a ]']=1 [b]=2 )
#> typeset -a a=( x '[' y )
