i=1
a[i + 1]=7
let n=(1+2)
[ $n == 3 ] && print $a[2]

#> 7
