f() { setopt local_options force_float; print $(( 1 / 2 )) }
g() { setopt force_float }
f; print $(( 1 / 2 ))
g; print $(( 1 / 2 ))

#> 0.5
#> 0
#> 0.5
