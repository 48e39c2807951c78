(( nothing(1) )); print $?
(( 0 && nothing(1) )); print $?

#> 2
#> 1
#! unknown function
