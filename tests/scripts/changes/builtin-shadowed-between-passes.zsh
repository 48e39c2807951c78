for pass in 1 2; do
  true; print $?
  true() { return 3 }
done

#> 0
#> 3
