a=(1 2)
print before
print $a[1/0]
print after

#> before
#! division by zero
#? 1
