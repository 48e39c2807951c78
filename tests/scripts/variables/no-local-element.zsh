a=(1 2)
f() { typeset -g a[1]=3; local b=(1); local b[2]=4; print $a $b; local a[1]=5; print not reached }
f

#> 3 2 1 4
#! can't create local array elements
#? 1
