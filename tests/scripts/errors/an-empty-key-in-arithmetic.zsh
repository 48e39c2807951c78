typeset -A count
for word in a '' a; do (( count[$word]++ )); echo $?; done
(( count[] += 1 )); echo $?
(( 0 && count[] )); echo $? $#count
word=; let 'count[$word]++'; echo $#count

#> 1
#> 2
#> 0
#> 2
#> 1 1
#> 2
#! invalid subscript
