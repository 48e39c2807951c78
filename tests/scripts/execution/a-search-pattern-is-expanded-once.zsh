list=(5 6 7 8) n=6
echo ${list[(i)$((n++))]} $n
echo ${list[(I)$((n++))]} $n
echo ${list[(r)$((n++))]} $n
typeset -A table=(a 1 b 9 c 3)
echo ${(k)table[(r)$((n++))]} $n

#> 2 7
#> 3 8
#> 8 9
#> b 10
