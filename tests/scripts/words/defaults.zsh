e= v=set
print "${e:-d},${e-d},${u-d},${v:-d}"
print "${e:+p},${e+p},${u+p},${v:+p}"
print ${u:-${e:-$v}} "${u:-a  b}" ${v:-$(( n = 1 ))} ${+n}

#> d,,d,set
#> ,p,,p
#> set a  b set 0
