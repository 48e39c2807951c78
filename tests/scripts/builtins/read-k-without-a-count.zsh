read -k -u0 a; read -rku0 b; read -u0 -k 2 c
echo $a $b $c

#< wxyz
#> w x yz
