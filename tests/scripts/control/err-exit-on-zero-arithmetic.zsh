set -e
n=0
: $(( n++ )); print $n
(( --n ))
print unreached

#> 1
#? 1
