big=$(( 1 << 40 )) yes=1
print $(( big && yes ))

#> 1
