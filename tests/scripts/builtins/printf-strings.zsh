printf '%s|%5s|%-5s|%.2s|%c|%%|\n' a é b hello xyz
printf '%b|%s|%q\n' 'a\tb' 'a\tb' 'a b$'
printf '\x41\101\n'

#> a|    é|b    |he|x|%|
#> a	b|a\tb|a\ b\$
#> AA
