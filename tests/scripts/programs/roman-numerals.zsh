# Roman numerals in both directions.
symbols=(M 1000 CM 900 D 500 CD 400 C 100 XC 90 L 50 XL 40 X 10 IX 9 V 5 IV 4 I 1)
typeset -A worth=($symbols)

to_roman() {
  integer left=$1 value
  local symbol
  REPLY=
  for symbol value in $symbols; do
    repeat $(( left / value )) REPLY+=$symbol
    (( left %= value ))
  done
}

from_roman() {
  integer total previous value
  local letter
  for letter in ${(s::)${(U)1}}; do
    (( ${+worth[$letter]} )) || return 1
    value=$worth[$letter]
    (( total += value > previous ? value - 2 * previous : value, previous = value ))
  done
  REPLY=$total
}

for input in 4 1994 3999 4000 mmxxvi XLIX abc; do
  case $input in
    <1-3999>) to_roman $input ;;
    <->) REPLY='out of range' ;;
    *) from_roman $input || REPLY='not a numeral' ;;
  esac
  print -r -- "${(l:7:)input}  $REPLY"
done

integer wrong
for n in {1..3999..37}; { to_roman $n; from_roman $REPLY; (( wrong += REPLY != n )) }
print $wrong round trips failed

#>       4  IV
#>    1994  MCMXCIV
#>    3999  MMMCMXCIX
#>    4000  out of range
#>  mmxxvi  2026
#>    XLIX  49
#>     abc  not a numeral
#> 0 round trips failed
