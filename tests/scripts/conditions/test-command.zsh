[ 1 -lt 2 ]; print $?
test a = b; print $?
[ ! -z x -a \( 1 -eq 2 -o a != b \) ]; print $?
[ abc = 'a*' ]; print $?

#> 0
#> 1
#> 0
#> 1
