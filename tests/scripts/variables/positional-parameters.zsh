set -- a b c d e f g h i j k
print $# $1 $10 ${11} $@[2] ${@[-1]} $*[2,3]
shift; shift '1 + 2'; print $# $1
set --; print $#

#> 11 a j k b k b c
#> 7 e
#> 0
