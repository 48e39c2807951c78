for pass in 1 2; do
  (( x = pass )); print $? $x
  readonly x
done

#> 0 1
#> 2 1
#! read-only variable
