zmodload -e zsh/mathfunc; print $?

#> 0
