x='3 + 4.5'
typeset -F 1 x; print $x
typeset -i x; print $x
typeset -i 2 x; print $x
typeset +i x; x=1+1; print $x

#> 7.5
#> 7
#> 2#111
#> 1+1
