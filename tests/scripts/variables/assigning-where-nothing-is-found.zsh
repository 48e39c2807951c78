a=(1 9); a[(I)7]=(); print $a
a[(I)7]=5; a[(i)7]=6; print $a

#> 1 9
#> 5 1 9 6
