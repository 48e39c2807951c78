set -e
f() { for v in 1 2; do (( v < 2 )) && print $v; done }
g() { ! true }
h() { false && true }
f; g; print survived $?
h; print never

#> 1
#> survived 1
#? 1
