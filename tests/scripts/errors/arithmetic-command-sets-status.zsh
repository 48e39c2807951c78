(( x = 1, 1 / 0, y = 2 ))
print $? $x "[$y]"
(( 1 % 0 )) || print went on

#> 2 1 []
#> went on
#! division by zero
