IFS=:
x='a::b c:'
printf '<%s>' ${=x}; print
printf '<%s>' $(print 1:2); print

#> <a><><b c><>
#> <1><2>
