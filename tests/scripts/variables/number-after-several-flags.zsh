typeset -Fg 2 a=1; typeset -ir 16 b=17; typeset -Zi 3 c=1; typeset -iZ 3 d=1
print $a $b $c $d

#> 1.00 16#11 001 3#1
