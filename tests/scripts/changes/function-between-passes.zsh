f() { print old }
for pass in 1 2; do
  f
  f() { print new }
done

#> old
#> new
