typeset -A h=(a 1 b 2); n=h
print ${(o)${(kP)n}} ${${(P)n}[b]}
list=(3 10 7); n=list
print ${${(POn)n}[1]} ${${(P)n:#3}} ${#${(P)n}}
x=small X=big n=xy
print ${${(P)n%y}} ${${(PU)n[1]}}

#> 1 2 2
#> 3 3 10 7 3
#> small big
