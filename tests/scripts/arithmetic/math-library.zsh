zmodload zsh/mathfunc
print $(( sqrt(16) )) $(( abs(-3) )) $(( abs(-3.) )) $(( int(-2.9) ))
print $(( ceil(1.2) )) $(( rint(3.5) )) $(( atan(1, 1) * 4 )) $(( ldexp(3, 2) ))
print $(( hypot(3, 4) )) $(( fmod(7, 4) )) $(( log10(1000) )) $(( ilogb(9) ))

#> 4. 3 3. -2
#> 2. 4. 3.1415926535897931 12.
#> 5. 3. 3. 3
