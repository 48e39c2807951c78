digits=907
print $(( digits[1] + digits[-1] )) $(( digits[1,2] ))

#> 16 90
