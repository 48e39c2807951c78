typed() { integer r; r=4; }
declared() { integer r=$1+1; }
subscripted() { local -a a=(7 8); : $a[2]; }
compared() { [[ 1 -lt 6 ]]; }
failing() { (( 5 )); (( 1/0 )); }
for name in typed declared subscripted compared failing; do functions -M $name; done
for pass in 1 2; do echo $(( typed(0) )) $(( declared(2) )) $(( subscripted(0) )) $(( compared(0) )); done
(( y = failing(0) + 1 )); echo $y

#> 4 3 2 6
#> 4 3 2 6
#> 1
#! division by zero
