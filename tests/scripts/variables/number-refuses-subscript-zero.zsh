integer n=5
n[2]=6; n[0,1]=7; print $n
n[0]=8
print not reached

#> 7
#! assignment to invalid subscript range
#? 1
