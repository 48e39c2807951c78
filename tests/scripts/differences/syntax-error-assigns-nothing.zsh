n=1
(( n = 5, n * ))
print $? $n

#> 2 1
#! operand expected
