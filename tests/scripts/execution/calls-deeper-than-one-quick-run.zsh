down() { local -i n=$1; (( n )) || return 3; down $(( n - 1 )); (( total += n + $? )) }
repeat 2 down 400
print $total

#> 160406
