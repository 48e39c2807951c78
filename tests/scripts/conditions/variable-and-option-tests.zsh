x=
[[ -v x ]]; print $?
[[ -v y ]]; print $?
setopt c_bases
[[ -o c_bases && ! -o force_float ]]; print $?

#> 0
#> 1
#> 0
