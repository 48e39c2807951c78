# An associative array with text keys: N visits counted by user.
N=${1:-100000}
typeset -A visits
seed=7
for (( i = 0; i < N; i++ )); do
  seed=$(( seed * 48271 % 2147483647 ))
  key="user$(( seed % 5000 ))"
  visits[$key]=$(( ${visits[$key]:-0} + 1 ))
done
most=0
for count in "${visits[@]}"; do
  if (( count > most )); then most=$count; fi
done
echo "${#visits[@]} $most ${visits[user42]:-0}"
