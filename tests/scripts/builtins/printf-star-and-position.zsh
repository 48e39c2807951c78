printf '%*d|%-*d|%.*f|%*s|\n' 4 1 4 2 2 3.14159 -3 a
printf '%2$s %1$s\n' a b

#>    1|2   |3.14|a  |
#> b a
