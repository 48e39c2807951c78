set -- a b c
false
print $(( $? + $# )) $(( # ))

#> 4 3
