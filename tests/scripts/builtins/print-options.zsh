print -n a b; print
print -r 'a\tb'; print 'a\tb'
print -l x y; print -rl -- -n z
print - -5; print -5

#> a b
#> a\tb
#> a	b
#> x
#> y
#> -n
#> z
#> -5
#> -5
