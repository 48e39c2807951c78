f() { typeset a=1; typeset -g b=2; integer c=3; (( d = 4 )); export e=5; readonly r=6 }
f
print "$a,$b,$c,$d,$e,$r"

#> ,2,,4,5,
