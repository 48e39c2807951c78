print before
[[ 1/0 -eq 1 ]]
print after $?

#> before
#! division by zero
#? 1
