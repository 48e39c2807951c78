zmodload zsh/mathfunc
typeset -i whole; typeset root minus
for x in 4 -2.25 '3*3' 0; do
  (( root = sqrt(abs(-x)), whole = sqrt(abs(x) + 1), minus = -x ))
  print -r $root $whole $minus $(( int(-x) ))
done

#> 2. 2 -4 -4
#> 1.5 1 2.25 2
#> 3. 3 -9 -9
#> 0. 1 0 0
