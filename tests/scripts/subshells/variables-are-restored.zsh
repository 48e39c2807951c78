x=1 a=(1 2); typeset -A h=(k v)
( x=2; a[1]=9; a+=(3); h[k]=w; h[n]=1; fresh=1; print $x $a $#h )
print $x $a ${(kv)h} ${+fresh}

#> 2 9 2 3 2
#> 1 1 2 k v 0
