a=(10 20 30)
repeat 2; do
  print $(( a[1] )) ${a[1]} $a ${#a}
  setopt ksh_arrays
done

#> 10 10 10 20 30 3
#> 20 20 10 2
