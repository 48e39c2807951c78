print $(( -8 ** 2. ))
(( -8 ** .5 )); print $?

#> 64.
#> 2
#! imaginary power
