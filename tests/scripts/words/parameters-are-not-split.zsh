x='a b  c'
printf '<%s>' $x; print
printf '<%s>' ${=x}; print
printf '<%s>' $=x "${=x}"; print

#> <a b  c>
#> <a><b><c>
#> <a><b><c><a><b><c>
