fib() { (( $1 < 2 ? $1 : fib($1 - 1) + fib($1 - 2) )); true }
functions -M fib 1 1
print $(( fib(12) ))

#> 144
