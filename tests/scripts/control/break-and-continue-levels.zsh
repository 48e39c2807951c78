for i in 1 2 3; do
  for j in 1 2 3; do
    (( j == 2 )) && continue 2
    (( i == 3 )) && break 1+1
    print $i $j
  done
done
for i in 1 2; do break 9; done; print $i

#> 1 1
#> 2 1
#> 1
