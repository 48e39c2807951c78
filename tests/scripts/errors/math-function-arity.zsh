zmodload zsh/mathfunc
(( sqrt(1, 2) )); print $?
f() { (( 1 )) }; functions -M f 1 2
(( f() )); print $?

#> 2
#> 2
#! wrong number of arguments
