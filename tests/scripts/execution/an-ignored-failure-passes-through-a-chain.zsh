search() { for item in 1 2; do false && break; done; }
last() { true && { false && true } }
call() { false || search }
first() { { false } && true && true }
negated() { true && ! true }
redirected() { { false && true } >/dev/null }
plain() { false || false && true }
set -e
for name in last call first negated redirected; do $name; echo $?; done
eval 'true && if true; then false && true; fi'; echo $?
eval '{ false && true }'; echo $?
plain; echo not reached

#> 1
#> 1
#> 1
#> 1
#> 1
#> 1
#> 1
#? 1
