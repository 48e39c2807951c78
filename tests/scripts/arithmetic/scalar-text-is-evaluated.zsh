a=b b='c * 2' c='1 + 2' bump='n++'
print $(( a + 1 ))
print $(( bump + bump )) $n

#> 7
#> 1 2
