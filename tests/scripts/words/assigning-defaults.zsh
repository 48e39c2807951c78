e= v=1
print ${u=a} ${e:=b} ${v:=c} ${v::=d}
print $u $e $v

#> a b 1 d
#> a b d
