set -- a b
1=x; 3=z
print $@ $argv[2] $#argv

#> x b z b 3
