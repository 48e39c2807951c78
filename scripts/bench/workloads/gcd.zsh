# Undeclared variables and x=$(( )): the sum of gcd(i, j) over an N x N grid.
N=${1:-200}
total=0
for (( i = 1; i <= N; i++ )); do
  j=1
  while (( j <= N )); do
    a=$i b=$j
    while (( b != 0 )); do
      t=$(( a % b ))
      a=$b
      b=$t
    done
    total=$(( total + a ))
    j=$(( j + 1 ))
  done
done
echo $total
