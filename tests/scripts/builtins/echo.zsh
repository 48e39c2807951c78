echo a  b 'c\td'
echo -n x; echo
echo -E 'a\nb'; echo -e 'a\nb'
echo 'cut\chere'; echo - -n; echo -- -x

#> a b c	d
#> x
#> a\nb
#> a
#> b
#> cut-n
#> -- -x
