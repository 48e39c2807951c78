typeset -F65536 x 2>/dev/null
print $?

#> 1
