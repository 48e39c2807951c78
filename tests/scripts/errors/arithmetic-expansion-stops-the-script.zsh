f() { print $(( 1 / 0 )); print no }
print before
f || print no
print after

#> before
#! division by zero
#? 1
