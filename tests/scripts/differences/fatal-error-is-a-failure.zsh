(integer n=1/0)
print $?

#> 1
#! division by zero
