n=0
while (( n < 3 )); do (( n++ )); done; print $n
until print -n "$n "; (( n == 0 )); do (( n-- )); done
print

#> 3
#> 3 2 1 0 
