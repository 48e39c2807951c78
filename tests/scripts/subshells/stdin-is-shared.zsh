first=$(read line; print $line)
read second
print $first $second

#< a
#< b
#> a b
