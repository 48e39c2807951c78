first=$'\xc3' second=$'\xa9'
both=$first$second
print $both $#both

#> é 2
