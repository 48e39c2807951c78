print $(( 08 ))
setopt octal_zeroes
(( 08 )); print $?

#> 8
#> 2
#! operator expected
