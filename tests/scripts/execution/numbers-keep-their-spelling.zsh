show() { echo $1 ${#1} $(( $1 + 0 )); }
for n in 2.50 007 -0 0x1f 1e2 5; do
  copy=$n; list=($n); show $n; echo $copy $list[1]
  [[ $n == 7 ]] && echo never
done
printf '%.1f\n' -0

#> 2.50 4 2.5
#> 2.50 2.50
#> 007 3 7
#> 007 007
#> -0 2 0
#> -0 -0
#> 0x1f 4 31
#> 0x1f 0x1f
#> 1e2 3 100.
#> 1e2 1e2
#> 5 1 5
#> 5 5
#> -0.0
