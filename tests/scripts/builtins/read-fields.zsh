read a b; print -r "<$a><$b>"
read a b c; print -r "<$a><$b><$c>"
read; print -r "<$REPLY>"
read a; print $? "<$a>"

#<   one two  three
#< only
#< whole line
#> <one><two  three>
#> <only><><>
#> <whole line>
#> 1 <>
