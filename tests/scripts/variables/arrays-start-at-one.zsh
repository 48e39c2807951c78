a=(x y z)
print $a[1] ${a[2]} $a[-1] "[$a[0]]" "[$a[4]]"
i=1; print $a[i+1] ${a[$#a]} $a[$i]

#> x y z [] []
#> y z x
