typeset -A h
h=(a 1 b 2); h[c]=3; h+=(d 4)
unset 'h[b]'
print $#h ${+h[a]} ${+h[b]} ${(ko)h}
typeset -p h

#> 3 1 0 a c d
#> typeset -A h=( [a]=1 [c]=3 [d]=4 )
