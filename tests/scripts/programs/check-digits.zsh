# Card and ISBN check digits, in bash habits.
luhn() {
  local digits=${1//[^0-9]/} sum=0 double=0 i d
  for ((i = ${#digits} - 1; i >= 0; i--)); do
    d=${digits:$i:1}
    if ((double)); then
      d=$((d * 2))
      [ $d -gt 9 ] && d=$((d - 9))
    fi
    sum=$((sum + d))
    double=$((!double))
  done
  return $((sum % 10 != 0))
}

isbn10() {
  local rest=${1//-/} weight=10 sum=0 first
  while [ -n "$rest" ]; do
    first=${rest%"${rest#?}"}
    rest=${rest#?}
    [ "$first" = X ] && first=10
    sum=$[sum + first * weight]
    let weight--
  done
  test $weight -eq 0 -a $((sum % 11)) -eq 0
}

good=0 total=0
while IFS=: read -r kind number; do
  : $((total += 1))
  if "$kind" "$number"; then verdict=valid; ((good++)); else verdict=invalid; fi
  printf '%-7s %-20s %s\n' "$kind" "$number" $verdict
done <<'LIST'
luhn:4111 1111 1111 1111
luhn:79927398710
isbn10:0-306-40615-2
isbn10:0-8044-2957-X
isbn10:12345
LIST
echo "$good of $total ($((100 * good / total))%)"

#> luhn    4111 1111 1111 1111  valid
#> luhn    79927398710          invalid
#> isbn10  0-306-40615-2        valid
#> isbn10  0-8044-2957-X        valid
#> isbn10  12345                invalid
#> 3 of 5 (60%)
