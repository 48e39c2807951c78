e= s='a b'
[[ -z $e && -n $s && $s == 'a b' && $s != a ]]; print $?
[[ 10 < 9 && b > a ]]; print $?
[[ $e ]]; print $?

#> 0
#> 0
#> 1
