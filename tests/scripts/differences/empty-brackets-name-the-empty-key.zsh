typeset -A h
key=
[[ -v h[$key] ]]; print $?
read "h[$key]" <<< 4
[[ -v h[$key] ]]; print $? $h[$key]
h[]=5
print $h[$key] $#h

#> 1
#> 0 4
#> 5 1
