typeset -Z3 cents=5
print ${cents[1,-3]}.${cents[-2,-1]}

#> 0.05
