n=3
[[ n+1 -eq 4 ]]; print $?
[[ 1.5 -gt 1 && 0x10 -ge 16 && '' -le 0 ]]; print $?
[[ n++ -ne 3 || 2 -lt 1 ]]; print $? $n

#> 0
#> 0
#> 1 4
