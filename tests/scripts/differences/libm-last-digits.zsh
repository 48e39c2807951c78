zmodload zsh/mathfunc
print $(( asinh(62) ))

#> 4.8203465956817446
