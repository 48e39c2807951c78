[[ 'at 12:34' =~ '([0-9]+):([0-9]+)' ]] && print $MATCH $match $MBEGIN $MEND
re='^-?[0-9]+$'
[[ -12 =~ $re ]]; print $?
[[ 1x =~ ^[0-9]+$ ]]; print $?
[[ abc =~ "a.c" ]]; print $?

#> 12:34 12 34 4 8
#> 0
#> 1
#> 0
