name=total
eval "$name=\$(( 6 * 7 ))"; print $total
eval 'f() { print defined }' ';' f
false; eval ''; print $?
g() { eval 'return 3'; print no }; g; print $?
for i in 1 2; do eval break; done; print $i

#> 42
#> defined
#> 0
#> 3
#> 1
