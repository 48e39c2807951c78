typeset -A price seen
for key in 19.99 2.50 007 -0 0x1f 1e3 +4; do
  price[$key]=5
  echo $key $(( price[$key] )) $(( price[$key] * 2 ))
done
for version in 3.1 3.10 3.1 03.1; do (( seen[$version]++ )); done
for version in ${(ko)seen}; do echo $version $seen[$version]; done

#> 19.99 5 10
#> 2.50 5 10
#> 007 5 10
#> -0 5 10
#> 0x1f 5 10
#> 1e3 5 10
#> +4 5 10
#> 03.1 1
#> 3.1 2
#> 3.10 1
