false; x=1; print $?
x=$(exit 3); print $?
false; x=$?; print $x

#> 0
#> 3
#> 1
