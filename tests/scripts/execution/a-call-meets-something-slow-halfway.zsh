# Calls with numbers run without leaving the quick loop, until one needs the rest of the shell.
down() {
  integer n=$1
  local label=level$n
  if (( n > 0 )); then down $(( n - 1 )); fi
  (( n % 2 )) && echo $0 $label $# $1
  return $(( n % 3 ))
}
for depth in 3 4; do down $depth; echo status $?; done
skip() { (( $1 == 2 )) && continue; (( $1 == 4 )) && break; return 0; }
for (( i = 1; i < 9; i++ )); do skip $i; echo pass $i; done
share() { (( 12 / $1 )); }
functions -M share
for (( i = 2; i > -2; i-- )); do (( y = 100 + share(i) )); echo $? $y; done

#> down level1 1 1
#> down level3 1 3
#> status 0
#> down level1 1 1
#> down level3 1 3
#> status 1
#> pass 1
#> pass 3
#> 0 106
#> 0 112
#> 0 100
#> 0 88
#! division by zero
