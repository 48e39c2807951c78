zmodload zsh/mathfunc
(( jn(100001, 1) )) 2>/dev/null
print $?

#> 2
