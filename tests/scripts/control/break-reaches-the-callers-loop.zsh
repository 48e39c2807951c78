stop() { break }
for i in 1 2 3; do
  print $i
  stop
done

#> 1
