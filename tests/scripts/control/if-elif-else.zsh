for n in -1 0 1; do
  if (( n < 0 )); then print negative
  elif (( n == 0 )); then print zero
  else print positive
  fi
done

#> negative
#> zero
#> positive
