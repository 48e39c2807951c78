setopt ksh_arrays
a=(x y z); a[0]=w
print $a ${a[1]} ${a[-1]} ${#a[@]} "$a[1]" ${a[@]:1:1}

#> w y z 3 w[1] y
