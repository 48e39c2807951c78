x=x
(( x )); print $?

#> 2
#! math recursion limit exceeded
