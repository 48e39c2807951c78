autoload -Uz zmathfunc
zmathfunc
print $(( min(3, 1, 2) )) $(( max(1, 2.5) )) $(( sum(1, 2, 3) )) $(( sum() ))

#> 1 2.5 6 0
