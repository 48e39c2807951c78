setopt force_float
big=9007199254740993; integer n; n=$big; echo $n
unsetopt force_float
typeset -F3 x; float x=1; echo $x

#> 9007199254740992
#> 1.00e+00
