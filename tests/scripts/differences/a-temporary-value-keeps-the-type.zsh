setopt ksh_arrays
integer n
show() { print $n }
n=1+1 show

#> 2
