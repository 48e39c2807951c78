integers=(10 9 -1 -20 -3 0 2)
print -- ${(-)integers} / ${(O-)integers} / ${(n)integers}
mixed=(10 -20 -3 a-1 a-10 a2 -0 -1 -1.5 -1.25 -x)
print -- ${(-)mixed}

#> -20 -3 -1 0 2 9 10 / 10 9 2 0 -1 -3 -20 / -1 -3 -20 0 2 9 10
#> -20 -3 -1 -1.5 -1.25 -0 -x 10 a-10 a-1 a2
