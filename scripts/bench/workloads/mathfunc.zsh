# functions -M: shell functions called from arithmetic.
_clamp() { (( $1 < $2 ? $2 : $1 > $3 ? $3 : $1 )) }
_cube() { (( $1 * $1 * $1 )) }
functions -M clamp 3 3 _clamp
functions -M cube 1 1 _cube
integer N=${1:-30000} total=0 i
for (( i = 1; i <= N; i++ )); do
  (( total += cube(clamp(i % 200, 20, 150)) ))
done
echo $total
