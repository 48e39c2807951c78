run() { "$@" }
run print -r 'a  b'
cmd=(printf '%03d\n') nothing=
$cmd 7
$nothing print shifted

#> a  b
#> 007
#> shifted
