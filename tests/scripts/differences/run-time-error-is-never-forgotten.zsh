setopt no_unset
a=(7 8)
(( n = a[1] + missing )) 2>/dev/null
print $? ${+n}

#> 2 0
