# Counts the ways to place n queens, with bit masks, in bash habits.
solutions=0
first=""

place() {
  local columns=$1 left=$2 right=$3 trail=$4
  if ((columns == all)); then
    ((++solutions == 1)) && first=$trail
    return
  fi
  local free=$((all & ~(columns | left | right))) bit
  while ((free)); do
    bit=$((free & -free))
    free=$((free ^ bit))
    place $((columns | bit)) $(((left | bit) << 1)) $(((right | bit) >> 1)) "$trail $bit"
  done
}

draw() {
  local bit i row
  for bit in $(echo $first); do
    row=""
    for ((i = 0; i < $1; i++)); do
      if (((bit >> i) & 1)); then row="${row}Q"; else row="${row}."; fi
    done
    echo "$row"
  done
}

for n in 1 2 3 4 5 6 7; do
  all=$(((1 << n) - 1)) solutions=0
  place 0 0 0 ""
  echo "n=$n: $solutions"
done
draw 7

#> n=1: 1
#> n=2: 0
#> n=3: 0
#> n=4: 2
#> n=5: 10
#> n=6: 4
#> n=7: 40
#> Q......
#> ..Q....
#> ....Q..
#> ......Q
#> .Q.....
#> ...Q...
#> .....Q.
