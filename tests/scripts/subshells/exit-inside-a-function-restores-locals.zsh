x=global
f() { local x=local; exit 2 }
( f ); print $? $x

#> 2 global
