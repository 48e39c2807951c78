a=(1 2); integer n=4; typeset -Z3 z
typeset +i a n
print $a ${(t)n} "[$z]"

#> 1 2 scalar [   ]
