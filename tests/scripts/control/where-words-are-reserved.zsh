for i in 1; do x=$i done; echo $x
nocorrect y=2; echo $y
>/dev/null if true; then echo hidden; fi
2>&1 { echo shown >&2 }
{ if true; then echo a; fi}
{ { echo b; }}
foreach i (1 2) { echo $i }
() (echo $1) c
() { echo $* } d 2>&1 e
function -- f { echo f }; f
a=(1; 2); echo $#a

#> 1
#> 2
#> shown
#> a
#> b
#> 1
#> 2
#> c
#> d e
#> f
#> 2
