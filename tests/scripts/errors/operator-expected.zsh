(( 1 2 )); print $?
x='3 apples'
(( x + 1 )); print $?

#> 2
#> 2
#! operator expected
