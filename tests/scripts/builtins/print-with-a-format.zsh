print -f '%s=%d\n' a 1 b 2
print -v out -f '%04x' 255; print $out
print -v out a b; print -r "[$out]"

#> a=1
#> b=2
#> 00ff
#> [a b]
