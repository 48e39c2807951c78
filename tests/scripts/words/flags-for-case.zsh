s=Héllo a=(ab CD)
print ${(U)s} ${(L)s} ${(U)a} ${(L)a}

#> HÉLLO héllo AB CD ab cd
