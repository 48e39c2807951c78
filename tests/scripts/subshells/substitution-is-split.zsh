printf '<%s>' $(print 'a  b'; print c); print
printf '<%s>' "$(print 'a  b')" x$(print 1 2)y; print
a=($(print 1 2 3)); print $#a

#> <a><b><c>
#> <a  b><x1><2y>
#> 3
