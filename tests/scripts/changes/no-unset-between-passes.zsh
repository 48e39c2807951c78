for pass in 1 2; do
  print $(( missing + 1 ))
  setopt no_unset
done

#> 1
#! parameter not set
#? 1
