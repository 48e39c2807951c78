# ${a[$i]} inside arithmetic: a 0/1 knapsack table for N items.
N=${1:-200}
capacity=500
typeset -a best
for (( c = 1; c <= capacity + 1; c++ )); do best[$c]=0; done
for (( item = 1; item <= N; item++ )); do
  weight=$(( item * 37 % 61 + 5 ))
  value=$(( item * 7919 % 1009 ))
  for (( c = capacity + 1; c > weight; c-- )); do
    with=$(( ${best[c - weight]} + value ))
    if (( with > ${best[$c]} )); then
      best[$c]=$with
    fi
  done
done
echo ${best[capacity + 1]}
