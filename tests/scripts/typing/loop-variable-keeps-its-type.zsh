integer i
for i in 1+1 2.7 0x10; do print $i; done
read i <<< '6 * 7'
print $i

#> 2
#> 2
#> 16#10
#> 16#2A
