search() { for item in 1 2; do false && break; done; }
outer() { search; }
plain() { false; }
around() { plain; }
set -e
outer; echo $?
eval outer; echo $?
around; echo not reached

#> 1
#> 1
#? 1
