setopt C_BASES; print $(( [#16] 10 ))
setopt NO_c_bases; print $(( [#16] 10 ))
unsetopt nocbases; print $(( [#16] 10 ))
set +o cbases; print $(( [#16] 10 ))
set -o forcefloat; print $(( 1 / 2 ))

#> 0xA
#> 16#A
#> 0xA
#> 16#A
#> 0.5
