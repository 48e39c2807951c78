[[ -t 1 ]] || print not a terminal
[ -t 0 ] || print nor this

#> not a terminal
#> nor this
