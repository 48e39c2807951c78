[[ -o bogus ]] 2>/dev/null; echo $?
test 1 -lt 2 -a 2>/dev/null; echo $?
set -u; [[ -v missing[A] ]]; echo $?

#> 3
#> 1
#> 1
