f() { f }
print before
f
print after

#> before
#! maximum nested function level reached
#? 1
