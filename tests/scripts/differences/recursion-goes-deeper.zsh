f() { (( ++depth < 600 )) && f }
f
print $depth

#> 600
