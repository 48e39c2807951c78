f() { print outer }
set -- a b
( f() { print inner }; setopt force_float; shift; f; print $(( 1 / 2 )) $# )
f; print $(( 1 / 2 )) $#

#> inner
#> 0.5 1
#> outer
#> 0 2
