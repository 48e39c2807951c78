s=héllo a=(one three) n=-12
print ${#s} $#s ${#a} $#a ${#a[@]} ${#a[2]} $#a[2] $#n ${#missing}

#> 5 5 2 2 2 5 5 3 0
