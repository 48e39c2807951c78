n=2 a=(5 6) inside='a[$n]' outside='$n + 1'
print $(( inside ))
(( outside )); print $?

#> 6
#> 2
#! operator expected
