set -- 'a b' '' c
printf '<%s>' "$@"; print
printf '<%s>' $@; print
printf '<%s>' "$*" "x$@y"; print
IFS=:; print "$*"

#> <a b><><c>
#> <a b><c>
#> <a b  c><xa b><><cy>
#> a b::c
