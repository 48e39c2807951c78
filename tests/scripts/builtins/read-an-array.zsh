read -A a <<< '1 2  3'; typeset -p a
IFS=, read -rA a <<< 'x,,y z'; typeset -p a
read -A a <<< 'trailing '; typeset -p a

#> typeset -a a=( 1 2 3 )
#> typeset -a a=( x '' 'y z' )
#> typeset -a a=( trailing '' )
