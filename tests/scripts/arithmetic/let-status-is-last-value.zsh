let a=1 b=0; print $? $a $b
let 'a = 0' 'b = a + 2'; print $? $a $b
let a++; print $? $a

#> 1 1 0
#> 0 0 2
#> 1 1
