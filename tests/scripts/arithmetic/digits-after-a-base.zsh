for digits in 08 7 007 '' 1_0 -3 ' 4' 12+1; do echo $(( 10#$digits * 2 )); done
for digits in ff 10 1e1 A; do echo $(( 16#$digits )) $(( 16#$digits + 36#$digits )); done
typeset -A table; list=(a b c d e f g h)
for digits in 08 3; do (( table[10#$digits] = 1 )); echo ${list[10#$digits]}; done
echo ${(ko)table}
for digits in 11 101; do (( bits = 2#$digits )); echo $bits; done
for digits in 2.5 19; do (( x = 8#$digits )) 2>/dev/null; echo $?; done

#> 16
#> 14
#> 14
#> 0
#> 20
#> -6
#> 8
#> 14
#> 255 810
#> 16 52
#> 481 2282
#> 10 20
#> h
#> c
#> 10#08 10#3
#> 2#11
#> 2#101
#> 2
#> 2
