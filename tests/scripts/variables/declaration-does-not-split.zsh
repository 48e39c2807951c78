f() { local a=$(print 1 2) b=(3 4) c; print -l "$a" $#b }
f

#> 1 2
#> 2
