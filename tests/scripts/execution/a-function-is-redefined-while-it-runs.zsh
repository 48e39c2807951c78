count() {
  if (( $1 == 2 )); then count() { echo new $1; }; fi
  if (( $1 < 4 )); then count $(( $1 + 1 )); fi
  echo old $1
}
count 0; count 9
gone() { (( $1 == 2 )) && unfunction gone; (( $1 < 2 )) && gone $(( $1 + 1 )); echo still $1; }
gone 0
for i in 1 2 3; do
  true && echo builtin $i
  (( i == 2 )) && true() { return 1; }
done

#> new 3
#> old 2
#> old 1
#> old 0
#> new 9
#> still 2
#> still 1
#> still 0
#> builtin 1
#> builtin 2
#? 1
