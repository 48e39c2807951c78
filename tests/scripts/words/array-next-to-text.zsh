a=(1 2 3)
printf '<%s>' x${a}y; print
printf '<%s>' "x${a}y" "x${a[@]}y"; print

#> <x1><2><3y>
#> <x1 2 3y><x1><2><3y>
