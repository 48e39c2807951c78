# A sheet of formulas kept as text, each naming the next, worked out for N inputs.
emulate -L zsh

typeset -A sheet
integer chains=20 links=40 total=0 chain link round
for chain in {1..$chains}; do
  for link in {1..$links}; do
    next="sheet[c${chain}_$(( link + 1 ))]"
    case $(( (chain + link) % 3 )) in
      0) formula="$next + $link" ;;
      1) formula="$next * $chain % 10007" ;;
      2) formula="($next + input) % 9973" ;;
    esac
    sheet[c${chain}_$link]=$formula
  done
  sheet[c${chain}_$(( links + 1 ))]=input
done

for (( round = 1; round <= ${1:-10}; round++ )); do
  input=$round
  for chain in {1..$chains}; do
    (( total += sheet[c${chain}_1] ))
  done
done
print $total
