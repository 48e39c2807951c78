print $(( [16]0ff ))
(( [16]ff )); print $?

#> 255
#> 2
#! bad base syntax
