set -u
print ${missing:-default} ${+missing} "$@"
(( missing + 1 )); print $?
print $missing
print after

#> default 0
#> 2
#! parameter not set
#? 1
