factorial() {
  (( $1 < 2 )) && { REPLY=1; return }
  factorial $(( $1 - 1 ))
  (( REPLY *= $1 ))
}
factorial 20; print $REPLY

#> 2432902008176640000
