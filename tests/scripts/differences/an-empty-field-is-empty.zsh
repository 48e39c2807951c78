setopt sh_word_split
list=b,,a IFS=,
printf '[%s]' ${(o)list} ${(l:2::x:)list}; echo

#> [][a][b][xb][xx][xa]
