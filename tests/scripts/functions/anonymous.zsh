x=outer
() { local x=inner; print $x $# $2 } a b
function { print $0; return 3 }
print $? $x

#> inner 2 b
#> (anon)
#> 3 outer
