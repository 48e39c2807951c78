true x; print $?
false x; print $?
: $(( n = 4 )) ${m:=5}; print $? $n $m

#> 0
#> 1
#> 0 4 5
