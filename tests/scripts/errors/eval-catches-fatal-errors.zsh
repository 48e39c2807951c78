eval 'print $(( 1 / 0 )); print no'; print $?
eval 'if then fi fi'; print $?

#> 1
#> 1
#! division by zero
#! parse error
