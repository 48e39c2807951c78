print -r $'a\tb' $'\x41\101\u00e9' $'it\'s' $'back\\slash'
print -r $'two\nlines' "$'kept'"

#> a	b AAé it's back\slash
#> two
#> lines $'kept'
