integer n='2 + 3'
print $n
n='n * 2'; print $n
n+=1+1; print $n
n=-7.9; print $n
n=; print $n

#> 5
#> 10
#> 12
#> -7
#> 0
