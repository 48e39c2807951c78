read -rku0 first; echo $first
rest=$(</dev/stdin); echo "[$rest]"

#< abc
#< d
#> a
#> [bc
#> d]
