{ x=1; print in }
{ false }; print $? $x
{ print hidden; print -u2 hidden } > /dev/null 2>&1

#> in
#> 1 1
