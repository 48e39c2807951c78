print $(( floor(2.5) )) $(( max(1, 3) )) $(( isnan(NaN) ))

#> 2. 3 1
