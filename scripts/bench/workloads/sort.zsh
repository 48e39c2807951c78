# ${a[i]} and a[i]=: insertion sort of N pseudo-random numbers.
N=${1:-600}
seed=42
typeset -a a
for (( i = 1; i <= N; i++ )); do
  seed=$(( seed * 48271 % 2147483647 ))
  a[i]=$(( seed % 100000 ))
done
for (( i = 2; i <= N; i++ )); do
  key=${a[i]}
  j=$(( i - 1 ))
  while [[ $j -ge 1 && ${a[j]} -gt $key ]]; do
    a[j+1]=${a[j]}
    j=$(( j - 1 ))
  done
  a[j+1]=$key
done
check=0
for value in "${a[@]}"; do
  check=$(( (check * 31 + value) % 1000000007 ))
done
echo "${a[1]} ${a[N]} $check"
