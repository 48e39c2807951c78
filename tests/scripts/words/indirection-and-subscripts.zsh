list=(3 10 7) i=second n=list
print ${(P)n[2]} ${(P)${n}[2]}
f() { print ${(P)1[2]}; print -l "${(P)1[@]}" }
f list
print -l "${(P)n[@]}"
n='list[@]'; print -l "${(P)n}"
n='list[*]'; print -l "${(P)n}"
typeset -A h=(k 'a b'); n='h[@]'; print -l "${(P)n}"

#> second 10
#> 10
#> 3
#> 10
#> 7
#> 3 10 7
#> 3
#> 10
#> 7
#> 3 10 7
#> a b
