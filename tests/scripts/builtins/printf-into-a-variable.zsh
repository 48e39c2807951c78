printf -v s '%02d:' 1 2; print $s
typeset -a a; printf -v a '%02d' 1 2; typeset -p a
integer n; printf -v n '%d+%d' 1 2; print $n

#> 01:02:
#> typeset -a a=( 01 02 )
#> 3
