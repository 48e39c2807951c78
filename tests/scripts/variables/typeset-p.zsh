s='a b' e= q="it's"
declare -a a=(1 'x y' '') none
declare -ir n=3
export X=1
typeset -p s e q a none n X

#> typeset s='a b'
#> typeset e=''
#> typeset q='it'\''s'
#> typeset -a a=( 1 'x y' '' )
#> typeset -a none=(  )
#> typeset -ir n=3
#> export X=1
