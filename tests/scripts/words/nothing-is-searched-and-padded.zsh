e=; print $e[(i)x] $e[(I)x]
a=(); print x${(r:3::.:)a} "x${(@r:3::.:)a}" x${(l:3::.:)a[@]}

#> 0 0
#> x... x x
