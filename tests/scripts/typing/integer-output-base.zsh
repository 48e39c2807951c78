typeset -i 16 h=255; typeset -i2 b=-5
print $h $b $(( h ))
setopt c_bases
print $h
typeset -p h

#> 16#FF -2#101 255
#> 0xFF
#> typeset -i16 h=255
