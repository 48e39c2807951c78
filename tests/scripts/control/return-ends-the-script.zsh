print before
return 260
print after

#> before
#? 4
