printf '%d %d\n' 1/0 2
print after $?

#> 0 2
#> after 1
#! division by zero
