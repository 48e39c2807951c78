show() { print $x $y }
x=1
x=2 y=$x show
x=3 print $x
print $x ${+y}

#> 2 2
#> 1
#> 1 0
