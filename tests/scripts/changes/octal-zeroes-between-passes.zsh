n=017
repeat 2; do
  print $(( 010 )) $(( n )) $(( $n ))
  setopt octal_zeroes
done

#> 10 17 17
#> 8 15 15
