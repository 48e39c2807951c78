set -e
print before
(( 1 / 0 ))
print after

#> before
#! division by zero
#? 2
