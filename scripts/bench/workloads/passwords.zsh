# Sorts, joins, counts and matches the digits of N six-digit numbers.
emulate -L zsh
setopt extended_glob

integer rising=0 paired=0 lucky=0 shaped=0 i n
typeset -A anagrams
for (( i = 0; i < ${1:-1000}; i++ )); do
  (( n = 100000 + i * 7919 % 900000 ))
  sorted=${(j::)${(os::)n}}
  (( anagrams[$sorted]++ ))
  [[ $sorted == $n ]] && (( rising++ ))
  (( lucky += ${#n//[^7]} ))
  [[ $n == [1-4]*[05] || $n == *(11|22|33)* ]] && (( shaped++ ))
  for digit in ${(us::)sorted}; do
    if [[ $sorted == *$digit$digit* && $sorted != *$digit$digit$digit* ]]; then
      (( paired++ ))
      break
    fi
  done
done
print $rising $paired $lucky $shaped $#anagrams
