a=(10 9 b A 100 x2 x10)
print ${(o)a}; print ${(O)a}
print ${(n)a}; print ${(On)a}; print ${(Oa)a}
print "${(o)a}"

#> 10 100 9 A b x10 x2
#> x2 x10 b A 9 100 10
#> 9 10 100 A b x2 x10
#> x10 x2 b A 100 10 9
#> x10 x2 100 A b 9 10
#> 10 9 b A 100 x2 x10
