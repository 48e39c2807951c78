p=a.b.c n=00120
print ${p#*.} ${p##*.} ${p%.*} ${p%%.*} ${p#x}
print ${n#"${n%%[!0]*}"} ${n%[0-9]}
a=(x1 x2); print ${a#x}

#> b.c c a.b a a.b.c
#> 120 0012
#> 1 2
