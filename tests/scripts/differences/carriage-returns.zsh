n=2
print $(( n * 2 )) apples

#> 4 apples
