setopt c_bases
print $(( [#16] 255 )) $(( [#16] -255 )) $(( [#8] 8 )) $(( [#2] 2 ))
setopt octal_zeroes
print $(( [#8] 8 )) $(( 010 ))

#> 0xFF -0xFF 8#10 2#10
#> 010 8
