a=(12 34); print -l ${(@s::)a} / ${(s::)a}
a=(1,,2 '' 3,4)
b=(${(@s:,:)a}); typeset -p b
b=("${(@s:,:)a}"); typeset -p b
b=(${(@j:-:s:,:)a}); typeset -p b

#> 1
#> 2
#> 3
#> 4
#> /
#> 1
#> 2
#>  
#> 3
#> 4
#> typeset -a b=( 1 2 3 4 )
#> typeset -a b=( 1 '' 2 '' 3 4 )
#> typeset -a b=( 1 2--3 4 )
