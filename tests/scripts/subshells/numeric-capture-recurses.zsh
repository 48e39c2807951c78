fib() {
  if (( $1 < 2 )); then echo $1; return; fi
  echo $(( $(fib $(( $1 - 1 ))) + $(fib $(( $1 - 2 ))) ))
}
gcd() { if (( $2 == 0 )); then print $1; else print $(gcd $2 $(( $1 % $2 ))); fi }
for n in 3 9 12; do
  echo $(fib $n) $(( n * 1000 + $(gcd $(fib $n) 12) ))
done

#> 2 3002
#> 34 9002
#> 144 12012
