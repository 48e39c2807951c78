RANDOM=7; a=$RANDOM b=$(( RANDOM ))
RANDOM=7; print $(( a == RANDOM )) $(( b == $RANDOM ))
repeat 200 { (( r = RANDOM, r < 0 || r > 32767 )) && print outside }
print ${(t)r}

#> 1 1
#> integer
