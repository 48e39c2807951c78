setopt force_float
integer i=7
print $(( 1 / 2 )) $(( i / 2 )) $(( 6 & 3 )) $(( 1 < 2 )) $(( 0x10 ))

#> 0.5 3.5 2 1 16.
