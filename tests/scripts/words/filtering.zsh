a=(1 x 22 y)
print ${a:#<->}
print ${(M)a:#<->}

#> x y
#> 1 22
