limit=2
for (( i = 0; i < $limit; i++ )); do
  print $i
  limit=4
done

#> 0
#> 1
#> 2
#> 3
