x=1; f() { typeset +x x=2; local +x x=3 }; f; print $x
float e=1.5; typeset +F e; print ${(t)e}; typeset +E e; print ${(t)e}
typeset -F fixed=1; typeset +E fixed; print ${(t)fixed}; typeset +F fixed; print ${(t)fixed}

#> 2
#> float
#> scalar
#> float
#> scalar
