# String slicing: the digit sums and the palindromes among the numbers up to N.
N=${1:-20000}
total=0 palindromes=0
for (( n = 1; n <= N; n++ )); do
  reversed=""
  for (( i = 0; i < ${#n}; i++ )); do
    digit=${n:$i:1}
    total=$(( total + digit ))
    reversed="$digit$reversed"
  done
  if [[ $reversed == "$n" ]]; then (( palindromes++ )); fi
done
echo $total $palindromes
