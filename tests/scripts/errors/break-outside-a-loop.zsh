print before
break
print after

#> before
#! not in while, until, select, or repeat loop
#? 1
