# Matrices in associative arrays, in bash habits.
declare -A base result product
size=3

load() {
  local row=0 a b c
  while read -r a b c; do
    base[$row,0]=$a base[$row,1]=$b base[$row,2]=$c
    row=$((row + 1))
  done
}

multiply() {
  local i j k sum key
  for ((i = 0; i < size; i++)); do
    for ((j = 0; j < size; j++)); do
      sum=0
      for ((k = 0; k < size; k++)); do
        sum=$((sum + ${result[$i,$k]:-0} * ${base[$k,$j]}))
      done
      product[$i,$j]=$sum
    done
  done
  for key in {0..2},{0..2}; do result[$key]=${product[$key]}; done
}

load <<END
1 1 1
1 0 0
0 1 0
END
for i in 0 1 2; do result[$i,$i]=1; done
for _pass in {1..30}; do multiply; done
for i in 0 1 2; do
  printf '%10d %10d %10d\n' "${result[$i,0]}" "${result[$i,1]}" "${result[$i,2]}"
done
echo "trace: $((result[0,0] + result[1,1] + result[2,2]))"

#>   53798080   45152016   29249425
#>   29249425   24548655   15902591
#>   15902591   13346834    8646064
#> trace: 86992799
