# Gaussian elimination with partial pivoting, on a flat array.
zmodload zsh/mathfunc
integer n=3 w=4 row col k best
float factor det=1
m=(
   2  1 -1    8
  -3 -1  2  -11
  -2  1  2   -3
)

for (( col = 1; col <= n; col++ )); do
  best=col
  for (( row = col + 1; row <= n; row++ )); do
    (( abs(m[(row-1)*w+col]) > abs(m[(best-1)*w+col]) )) && best=row
  done
  if (( best != col )); then
    held=($m[col*w-w+1,col*w])
    m[col*w-w+1,col*w]=($m[best*w-w+1,best*w])
    m[best*w-w+1,best*w]=($held)
    det=-det
  fi
  (( det *= m[(col-1)*w+col] ))
  for row in {1..$n}; do
    (( row == col )) && continue
    factor='1. * m[(row-1)*w+col] / m[(col-1)*w+col]'
    for k in {1..$w}; (( m[(row-1)*w+k] -= factor * m[(col-1)*w+k] ))
  done
done

names=(x y z)
for row in {1..$n}; do
  printf '%s = %7.4f\n' $names[row] $(( 1. * m[row*w] / m[(row-1)*w+row] ))
done
print determinant $det

#> x =  2.0000
#> y =  3.0000
#> z = -1.0000
#> determinant -1.000000000e+00
