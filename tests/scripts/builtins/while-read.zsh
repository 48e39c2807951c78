integer total
while read n; do (( total += n )); done
print $total

#< 1
#< 2 * 3
#<
#< 0x10
#> 23
