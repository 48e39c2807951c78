# Quicksort, insertion sort and binary search, in bash habits.
setopt ksh_arrays
seed=2024
data=()
for ((i = 0; i < 16; i++)); do
  seed=$(((seed * 1103515245 + 12345) % 2147483648))
  data+=($((seed / 65536 % 200 - 50)))
done
echo "input: ${data[*]}"

quicksort() {
  [ $# -le 1 ] && { echo "$@"; return; }
  local pivot=$1 x
  local -a low=() high=()
  shift
  for x in "$@"; do
    if [[ $x -lt $pivot ]]; then low+=("$x"); else high+=("$x"); fi
  done
  echo $(quicksort "${low[@]}") "$pivot" $(quicksort "${high[@]}")
}
echo "quick: $(quicksort "${data[@]}")"

moves=0
for ((i = 1; i < ${#data[@]}; i++)); do
  key=${data[i]}
  for ((j = i - 1; j >= 0 && data[j] > key; j--, moves++)); do
    data[j+1]=${data[j]}
  done
  data[j+1]=$key
done
echo "insertion: ${data[*]} ($moves moves)"

search() {
  local low=0 high=$((${#data[@]} - 1)) mid
  while ((low <= high)); do
    mid=$(((low + high) / 2))
    ((data[mid] == $1)) && { echo "$1 is at $mid"; return 0; }
    ((data[mid] < $1 ? (low = mid + 1) : (high = mid - 1)))
  done
  return 1
}
for wanted in "${data[3]}" 1000; do search "$wanted" || echo "$wanted is missing"; done

#> input: -38 -42 86 135 -45 36 -29 -49 47 -13 94 119 45 -9 80 39
#> quick: -49 -45 -42 -38 -29 -13 -9 36 39 45 47 80 86 94 119 135
#> insertion: -49 -45 -42 -38 -29 -13 -9 36 39 45 47 80 86 94 119 135 (48 moves)
#> -38 is at 3
#> 1000 is missing
