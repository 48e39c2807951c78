setopt ksh_arrays octal_zeroes c_precedences c_bases force_float
f() { emulate -L zsh; print ${a[1]} $(( 010 )) $(( 1 << 2 + 3 )) $(( [#16] 10 )) }
a=(x y)
f
print ${a[1]}

#> x 10. 7. 0xA
#> y
