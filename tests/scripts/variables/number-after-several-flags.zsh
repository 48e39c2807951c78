typeset -gF 2 a=1; typeset -ir 16 b=17; typeset -Zi 3 c=1; typeset -iZ 3 d=1
print $a $b $c $d

# The flags after the one that takes the number are lost.
b=18; print $b
f() { typeset -Fg 2 lost=1; typeset -F 2 -g kept=1 }; f
print "<$lost> <$kept>"

#> 1.00 16#11 001 3#1
#> 16#12
#> <> <1.00>
