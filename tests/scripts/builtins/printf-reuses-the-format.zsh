printf '%s-%d\n' a 1 b
printf '[%s]\n'
printf 'once\n' a b

#> a-1
#> b-0
#> []
#> once
