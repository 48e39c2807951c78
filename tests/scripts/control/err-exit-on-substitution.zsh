set -e
print $(false) argument
f() { local v=$(false); print declared }
f
v=$(exit 4)
print unreached

#> argument
#> declared
#? 4
