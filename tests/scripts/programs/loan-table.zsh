# Repayments of a fixed-rate loan, year by year.
typeset -F 2 principal=185000 balance payment interest year_interest all_interest
typeset -F 3 annual=4.125
integer years=8 month

money() {
  integer cents="$1 * 100 + .5"
  local whole=$(( [#_] cents / 100 ))
  typeset -Z 2 fraction=$(( cents % 100 ))
  print -r -- ${whole//_/,}.$fraction
}

(( rate = annual / 1200 ))
(( payment = principal * rate / (1 - (1 + rate) ** -(years * 12)) ))
print "$(money $principal) at $annual% costs $payment a month"
printf '%4s %12s %12s\n' year interest balance
print -r -- ${(l:30::-:)}

balance=principal
for (( month = 1; month <= years * 12; month++ )); do
  (( interest = balance * rate ))
  (( balance -= payment - interest, year_interest += interest ))
  (( month % 12 )) && continue
  (( balance < 0.005 )) && balance=0
  printf '%4d %12s %12s\n' month/12 $(money $year_interest) $(money $balance)
  all_interest+=year_interest
  year_interest=0
done
print -r -- ${(l:30::-:)}
print "interest in all: $(money $all_interest)"

#> 185,000.00 at 4.125% costs 2265.79 a month
#> year     interest      balance
#> ------------------------------
#>    1     7,257.21   165,067.74
#>    2     6,419.28   144,297.54
#>    3     5,546.12   122,654.20
#>    4     4,636.26   100,100.99
#>    5     3,688.15    76,599.66
#>    6     2,700.18    52,110.37
#>    7     1,670.68    26,591.58
#>    8       597.89         0.00
#> ------------------------------
#> interest in all: 32,515.76
