# Summary and histogram of the numbers on stdin.
zmodload zsh/mathfunc
typeset -a values fields sorted bins
float mean m2 delta
integer n

while read -rA fields; do
  [[ $fields[1] == \#* ]] && continue
  for x in $fields; do
    values+=$x
    (( delta = x - mean, mean += delta / ++n, m2 += delta * (x - mean) ))
    (( bins[x / 20 + 1]++ ))
  done
done

sorted=(${(on)values})
percentile() {
  float rank="1 + (n - 1) * $1 / 100."
  integer below=rank
  (( sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]) ))
}
functions -M percentile 1

printf '%-7s %d\n' count n min $sorted[1] max $sorted[-1]
printf '%-7s %.3f\n' mean mean stddev 'sqrt(m2 / (n - 1))'
for p (25 50 90) printf 'p%-6d %.2f\n' $p $(( percentile($p) ))

for (( i = 1; i <= $#bins; i++ )); do
  printf '%3d-%-3d |%s|\n' '(i - 1) * 20' 'i * 20 - 1' "${(l:bins[i]::*:)}"
done

#< # response times
#< 12 45 7 33 91
#< 28 39
#<
#< 104 22 41 36 5 58
#> count   13
#> min     5
#> max     104
#> mean    40.077
#> stddev  29.831
#> p25     22.00
#> p50     36.00
#> p90     84.40
#>   0-19  |***|
#>  20-39  |*****|
#>  40-59  |***|
#>  60-79  ||
#>  80-99  |*|
#> 100-119 |*|
