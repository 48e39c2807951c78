words=(a b)
echo ${(j:":)words} ${(j:}:)words}

#> a"b a}b
