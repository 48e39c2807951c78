integer x=1 y; float f=1; text=old; dx=2
for pass in 1 2; do
  x=x+dx; x+=dx*2; f=f/4; f+=x-1; y=f*3; text=x+dx; text+=dx*2; fresh=a/b
  print $x $y $f $text $fresh
done
step() { local -i x=x+1 z=x*dx w=status; local t=x+1; float h=z/4; print $x $z $w $t $h }
again() { repeat 3; do local -i n=n+dx; print $n; done }
false; step; step; again
f() { x=dx/y }; y=0; f
print not reached

#> 7 18 6.250000000e+00 x+dxdx*2 a/b
#> 13 40 1.356250000e+01 x+dxdx*2 a/b
#> 1 2 1 x+1 0.000000000e+00
#> 1 2 0 x+1 0.000000000e+00
#> 2
#> 4
#> 6
#! division by zero
#? 1
