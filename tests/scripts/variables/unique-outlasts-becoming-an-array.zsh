typeset -U a; a=(1 1 2); typeset -p a
typeset -U b=1; b+=(1 2); typeset -p b
typeset -iU c; set -A c 3 3; typeset -p c
typeset -U d; read -A d <<< 'x y x'; typeset -p d
f() { local -U e; e=(4 4); print $e }; f
# A declaration that changes the type forgets it, and so does becoming a scalar.
typeset -U g; typeset g=(1 1); typeset -p g
a=5; a=(1 1); typeset -p a

#> typeset -aU a=( 1 2 )
#> typeset -aU b=( 1 2 )
#> typeset -aU c=( 3 )
#> typeset -aU d=( x y )
#> 4
#> typeset -a g=( 1 1 )
#> typeset -a a=( 1 1 )
