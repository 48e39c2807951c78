set -u
(( $(( 1 / 0 )) )); print $?
(( $missing + 1 )); print $?
(( ${missing?needed} )); print never

#> 2
#> 2
#! division by zero
#! parameter not set
#! missing: needed
#? 1
