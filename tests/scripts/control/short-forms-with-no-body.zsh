for i in 1 2; do
  if (( i > 1 )) && echo $i
done
n=3
{ while (( n-- )) && echo $n }
{ false || }; echo $?
! ; echo $?
true && ; echo on
for i (1 2) && echo after

#> 2
#> 2
#> 1
#> 0
#> 1
#> 1
#> on
#> after
