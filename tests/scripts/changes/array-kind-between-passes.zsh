a=(5 6) k=2
repeat 2; do
  print $(( a[k] )) $a[k]
  unset a; typeset -A a=(k 70 2 80)
done

#> 6 6
#> 70 70
