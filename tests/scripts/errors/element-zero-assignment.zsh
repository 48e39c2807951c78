a=(1)
(( a[0] = 5 )); print $?
a[0]=5
print after

#> 2
#! assignment to invalid subscript range
#? 1
