v=1
print ${v:?unused}
print ${missing:?needs a value}
print after

#> 1
#! missing: needs a value
#? 1
