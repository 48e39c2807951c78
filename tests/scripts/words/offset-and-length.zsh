s=abcdef i=2 a=(1 2 3 4)
print ${s:2} ${s:1:3} ${s: -2} ${s:(-3):2} ${s:1:-1} ${s:$i:$i+1}
print ${a[@]:1:2} / ${a:2}
set -- p q r; print ${@:2} / ${@:1:1}

#> cdef bcd ef de bcde cde
#> 2 3 / 3 4
#> q r / p
