f() { for (( i = 0; i < 3; i++ )) { local t=$(( i * $1 )); (( sum += t )) } }
repeat 3 f 2
print $sum "[$t]"

#> 18 []
