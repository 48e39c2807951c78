x=1
( x=2; ( x=3; print $x ); print $x $(x=4; print $x $(print $(( ++x ))) $x) )
print $x

#> 3
#> 2 4 5 4
#> 1
