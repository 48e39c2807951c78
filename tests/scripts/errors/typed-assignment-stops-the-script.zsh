integer n
print before
n=1/0
print after

#> before
#! division by zero
#? 1
