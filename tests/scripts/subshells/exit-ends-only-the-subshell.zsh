( print in; exit 3; print no ); print $?
x=$(print kept; exit 4); print $? $x
f() { ( return 5 ); print $? }; f

#> in
#> 3
#> 4 kept
#> 5
