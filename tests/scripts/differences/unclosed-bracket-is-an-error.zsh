zmodload zsh/mathfunc
let 'n = sin(10' 2>/dev/null || print refused
let '1 || a[1' 2>/dev/null || print refused

#> refused
#> refused
