for i (1 2) print $i
for i in 3 4; print $i
for (( i = 5; i < 7; i++ )) print $i
for i (7 8) { print $i }
foreach i (9)
  print $i
end

#> 1
#> 2
#> 3
#> 4
#> 5
#> 6
#> 7
#> 8
#> 9
