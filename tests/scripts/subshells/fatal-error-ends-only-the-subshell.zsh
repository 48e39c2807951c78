( print $(( 1 / 0 )); print no ); print $?
x=$(print a; print $(( 1 / 0 )); print no); print $? $x

#> 1
#> 1 a
#! division by zero
