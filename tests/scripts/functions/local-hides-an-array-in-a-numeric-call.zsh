a=(1 2 3)
f() { local a=$1; (( r = a[1] )) }
for (( i = 7; i < 10; i++ )) { f $i; print -n "$r " }
print $a

#> 7 8 9 1 2 3
