pair() { read a; read b }
pair <<< $'1\n2'
read c
print $a $b $c

#< 3
#> 1 2 3
