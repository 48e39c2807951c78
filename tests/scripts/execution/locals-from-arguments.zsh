n=outer list=(a b)
f() {
  local -i n=$1 list=$2; local s=$1 missing=$9; float x=$2
  print $n $list $s "<$missing>" $x
  (( $1 )) && f $(( $1 - 1 )) $3 2.50
  print $n $list
}
repeat 2 f 2 1+1 7
print $n $list
setopt no_unset; g() { local a=$1 b=$2 }; g 1 2; g 1 2; g 1
print not reached

#> 2 2 2 <> 2.000000000e+00
#> 1 7 1 <> 7.000000000e+00
#> 0 2 0 <> 2.500000000e+00
#> 0 2
#> 1 7
#> 2 2
#> 2 2 2 <> 2.000000000e+00
#> 1 7 1 <> 7.000000000e+00
#> 0 2 0 <> 2.500000000e+00
#> 0 2
#> 1 7
#> 2 2
#> outer a b
#! parameter not set
#? 1
