[[ $0 = *script-name.zsh ]] && print named
f() { print $0 }
f

#> named
#> f
