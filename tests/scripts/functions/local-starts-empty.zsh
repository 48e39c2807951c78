integer x=5
f() { local x; print "[$x]" ${+x}; x=1+1; print $x }
g() { local x=$x; integer y=x+1; print $x $y }
f; g; print $x

#> [] 1
#> 1+1
#> 5 6
#> 5
