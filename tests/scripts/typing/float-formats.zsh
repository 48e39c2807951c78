typeset -F f=1.5; typeset -F 2 g=2.675
typeset -E e=1234.5; typeset -E 3 h=1234.5
float plain=1
print $f $g $e $h $plain
typeset -p g h

#> 1.5000000000 2.67 1.234500000e+03 1.23e+03 1.000000000e+00
#> typeset -F g=2.67
#> typeset -E h=1.23e+03
