text='1 << 2 + 3'
for pass in 1 2; do
  print $(( 1 << 2 + 3 )) $(( text )) $(( $text ))
  setopt c_precedences
done

#> 7 7 7
#> 32 32 32
