text='1/0'
(( text++ )) 2>/dev/null
print $? $text

#> 2 1/0
