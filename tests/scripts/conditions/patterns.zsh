[[ abc = a* && abc = ?b? && abc = [a-c][^a][!a] ]]; print $?
[[ abc = 'a*' ]]; print $?
[[ cat = (dog|cat) && a1 = [[:alpha:]][[:digit:]] ]]; print $?

#> 0
#> 1
#> 0
