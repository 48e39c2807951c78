RANDOM=1
[[ "$RANDOM $RANDOM $RANDOM" = "17767 9158 6249" ]] || print not the C library sequence

#> not the C library sequence
