let 'n = 4 % 0'
print $?

#> 2
#! division by zero
