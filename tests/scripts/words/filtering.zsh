a=(1 x 22 y)
print ${a:#<->}
print ${(M)a:#<->}
print ${a:%x} ${a:%%<->} ${(M)a:##y}

#> x y
#> 1 22
#> 1 22 y x y y
