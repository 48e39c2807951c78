typeset -F2 f; echo ${f::=3} $f
text=abc; echo ${+text[0]} ${(t)text[1]}
list=(7); (( list += .5 )); echo $list
integer n=12
(n[2]+=9) 2>/dev/null; echo $? $n
(unset 'n[1]') 2>/dev/null; echo $? $n

#> 3 3.00
#> 0 s
#> 7.5
#> 1 12
#> 1 12
