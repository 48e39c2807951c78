for key value in a 1 b 2 c; do
  print "$key=$value"
done

#> a=1
#> b=2
#> c=
