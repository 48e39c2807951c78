# $( ) of a function: helpers that return their result by printing it.
function square {
  echo $(( $1 * $1 ))
}
function larger {
  if (( $1 > $2 )); then echo $1; else echo $2; fi
}
N=${1:-1000}
total=0 top=0
for (( i = 1; i <= N; i++ )); do
  s=$(square $(( i % 1000 )))
  top=$(larger $top $(( s % 9973 )))
  total=$(( total + s ))
done
echo $total $top
