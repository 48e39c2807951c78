one() { echo 1; }
seen() { echo $?; }
for i in 1 2 3; do
  false; x=$(one); echo $?
  false; echo $? $(one) $?
  false; x=${i:-$(one)}; echo $?
  true; x=$(false) y=$(one) z=$(exit 4); echo $?
  false; x=$(exit); echo $?
  false; x=$(seen); echo $x
done

#> 0
#> 1 1 0
#> 0
#> 4
#> 1
#> 1
#> 0
#> 1 1 0
#> 0
#> 4
#> 1
#> 1
#> 0
#> 1 1 0
#> 0
#> 4
#> 1
#> 1
