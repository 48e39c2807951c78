change() { (( n++ )); list+=($1); table[k$1]=1; setopt c_bases; other() { echo inner; }; echo $n; }
other() { echo outer; }
typeset -A table; list=(a) n=1
for i in 1 2; do x=$(change $i); echo $x $n $list ${#table} $(( [#16] 255 )) $(other); done

#> 2 1 a 0 16#FF outer
#> 2 1 a 0 16#FF outer
