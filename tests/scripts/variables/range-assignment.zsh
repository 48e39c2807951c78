a=(1 2 3 4 5)
a[2,3]=(x); print $a
a[1]=(); print $a
a[2]=(p q); print $a
s=hello; s[1]=J; s[2,3]=; print $s

#> 1 x 4 5
#> x 4 5
#> x p q 5
#> Jlo
