n=7
for (( i = 0; i < 2; i++ )); do
  print $(( 1 / 2 )) $(( n / 2 )) $(( $n / 2 ))
  setopt force_float
done

#> 0 3 3
#> 0.5 3.5 3.5
