a=(1 2)
for x in $a; do a+=($x); done
print $a $x

#> 1 2 1 2 2
