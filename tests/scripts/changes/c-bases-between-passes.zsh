typeset -i 16 h=255
repeat 2; do
  print $h $(( [#16] 10 ))
  setopt c_bases
done

#> 16#FF 16#A
#> 0xFF 0xA
