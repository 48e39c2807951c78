a=(1 2 3) s=a,b,,c
print ${(j:+:)a} $(( ${(j:*:)a} )) ${(j::)a} "${(j., .)a}"
printf '<%s>' ${(s:,:)s}; print
printf '<%s>' "${(@s:,:)s}"; print
print ${(s::)${:-123}}

#> 1+2+3 6 123 1, 2, 3
#> <a><b><c>
#> <a><b><><c>
#> 1 2 3
