f() { return $1 }
n=4
f 'n * 2'; print $?
f 300; print $?
f -1; print $?
g() { false; return }; g; print $?

#> 8
#> 300
#> -1
#> 1
