e= a=(x '' y) none=()
count() { print $# }
count $e; count "$e"; count $a; count "${a[@]}"
count "$a"; count "${none[@]}"; count "$none"; count "${(@)a}"

#> 0
#> 1
#> 2
#> 3
#> 1
#> 0
#> 1
#> 3
