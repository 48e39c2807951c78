replace() { argv=9; echo $# $1; }
for pass in 1 2; do replace 7 8; done
early() { return -- 3; }
early; echo $?
list=(4 5 6) range=1,2
echo ${list[$range]}

#> 1 9
#> 1 9
#> 3
#> 4
