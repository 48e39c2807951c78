zmodload zsh/mathfunc
print $(( cbrt(27) ))

#> 3.
