halve() { (( v = 5 / 2. )); print $v }
as_integer() { local -i v; halve }
as_float() { local -F 3 v; halve }
as_scalar() { local v; halve }
as_integer; as_float; as_scalar; as_integer

#> 2
#> 2.500
#> 2.5
#> 2
