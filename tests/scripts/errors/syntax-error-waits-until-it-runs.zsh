if false; then (( 1 + )); fi
print before
(( 1 + )); print $?
print $(( 2 * ))
print after

#> before
#> 2
#! operand expected
#? 1
