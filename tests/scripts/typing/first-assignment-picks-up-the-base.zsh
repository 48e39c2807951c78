(( h = 0x2f )); (( b = 2#11 + 1 )); (( o = [#8] 9 ))
(( last = 0x10 + 2#1 ))
print $h $b $o $last
typeset -p h

#> 16#2F 2#100 8#11 2#10001
#> typeset -i16 h=47
