x=a/b array=(1 2)
print ${x//"/"/-} {$array,b}

#> a-b 1 2 b
