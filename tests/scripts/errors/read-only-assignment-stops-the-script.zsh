typeset -r c=1
(( c = 2 )); print $? $c
c=3
print after

#> 2 1
#! read-only variable
#? 1
