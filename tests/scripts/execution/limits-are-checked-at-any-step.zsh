setopt force_float
halve() { y=1e2; (( y /= 2 )) }
functions -M halve
for pause in {0..6}; do
  repeat 3000; do (( total += halve(1) )); repeat $pause; do :; done; done
done
print $total

#> 1050000.0000000000
