set -e
if false; then :; fi
false && print no
! true
f() { false; print inside }
f || print no
print reached
f
print unreached

#> inside
#> reached
#? 1
