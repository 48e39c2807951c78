a=(b B a A); print ${(oi)a} / ${(Oi)a} / ${(Oa)a}

#> a A b B / b B a A / A a B b
