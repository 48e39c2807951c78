(( 1 = 2 )); print $?
(( 3++ )); print $?

#> 2
#> 2
#! lvalue required
