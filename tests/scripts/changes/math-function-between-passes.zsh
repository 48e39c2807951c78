double() { (( $1 * 2 )) }
square() { (( $1 * $1 )) }
functions -M f 1 1 double
repeat 2; do
  print $(( f(5) ))
  functions -M f 1 1 square
done

#> 10
#> 25
