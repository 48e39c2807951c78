# Big numbers as arrays of nine-digit limbs, least significant first.
typeset -ri LIMB=1_000_000_000
typeset -a big

scale() {
  integer i carry
  for (( i = 1; i <= $#big || carry; i++ )); do
    (( carry += big[i] * $1, big[i] = carry % LIMB, carry /= LIMB ))
  done
}

render() {
  local -Z 9 limb
  REPLY=$big[-1]
  for limb in ${(Oa)big[1,-2]}; REPLY+=$limb
}

report() {
  render
  local digits=$REPLY
  print "$1 has $#digits digits, which add up to $(( ${(j:+:)${(s::)digits}} ))"
  while [[ -n $digits ]] {
    print "  $digits[1,60]"
    digits=$digits[61,-1]
  }
}

big=(1)
for n in {2..100}; scale $n
report '100!'

big=(1)
repeat 256 scale 2
report '2^256'

#> 100! has 158 digits, which add up to 648
#>   933262154439441526816992388562667004907159682643816214685929
#>   638952175999932299156089414639761565182862536979208272237582
#>   51185210916864000000000000000000000000
#> 2^256 has 78 digits, which add up to 376
#>   115792089237316195423570985008687907853269984665640564039457
#>   584007913129639936
