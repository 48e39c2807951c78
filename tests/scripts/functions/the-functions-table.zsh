functions[seven]='echo 7 $1'
seven x
echo $+functions[seven] $+functions[eight]
unset 'functions[seven]'
echo $+functions[seven]
unalias nothing 2>/dev/null; echo $?

#> 7 x
#> 1 0
#> 0
#> 1
