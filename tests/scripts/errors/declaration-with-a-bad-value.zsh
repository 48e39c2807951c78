print before
integer n=1/0
print after $?

#> before
#! division by zero
#? 1
