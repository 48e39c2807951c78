print a#b # a comment
print one \
  two
a=(1 # inside an array
  2)
print $a

#> a#b
#> one two
#> 1 2
