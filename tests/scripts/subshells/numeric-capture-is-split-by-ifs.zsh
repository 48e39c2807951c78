half() { echo $(( $1 / 2. )); }
words() { echo $#; }
for separators in ' ' ' ' . - 1; do
  IFS=$separators
  words $(half -31)
  words "$(half -31)"
done

#> 1
#> 1
#> 1
#> 1
#> 2
#> 1
#> 2
#> 1
#> 2
#> 1
