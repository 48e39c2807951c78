typeset -Z3 padded=5; typeset -u upper=a
f() { print $padded $upper ${(t)upper} }
padded=7 upper=b f; f

#> 007 B scalar-upper-export
#> 005 A scalar-upper
