s=1; s+=2; print $s
a=(1); a+=(2 3); a+=4; print $#a $a
s+=(x); typeset -p s
float f=1; f+=.5; print $f

#> 12
#> 4 1 2 3 4
#> typeset -a s=( 12 x )
#> 1.500000000e+00
