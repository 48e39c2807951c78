a=(1 2); printf -v a %s hello; print ${(t)a} $a
a=(1 2); printf -v a %s hello again; print ${(t)a} $a

#> scalar hello
#> array hello again
