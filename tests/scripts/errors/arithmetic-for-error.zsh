for (( i = 1; 1 / i; i-- )); do print $i; done
print after $?

#> 1
#! division by zero
#? 1
