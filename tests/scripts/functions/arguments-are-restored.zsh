f() { shift; print $0 $# $1; set -- z }
set -- a b c
f 1 2
print $# $*

#> f 1 2
#> 3 a b c
