text=0xff
(( n = text ))
integer m=0x10
print $n $m

#> 255 16#10
