# Primes, twin primes and the widest gap below a limit.
emulate -L zsh
integer limit=${1:-500} i j
typeset -a composite primes twins

for (( i = 2; i * i <= limit; i++ )); do
  (( composite[i] )) && continue
  for (( j = i * i; j <= limit; j += i )) composite[j]=1
done
for i in {2..$limit}; do
  (( composite[i] )) || primes+=($i)
done

print "$#primes primes up to $limit"
print "first: ${(j:, :)primes[1,8]}"
print "last:  ${(j:, :)primes[-3,-1]}"
print "sum:   $(( [#_] ${(j:+:)primes} ))"

integer gap widest at
for (( i = 2; i <= $#primes; i++ )) {
  gap='primes[i] - primes[i-1]'
  (( gap == 2 )) && twins+=("$primes[i-1]/$primes[i]")
  if (( gap > widest )) { widest=gap at=i }
}
print "$#twins twin pairs, ending with $twins[-1]"
print "widest gap: $widest, after $primes[at-1]"

for even in 28 100 498; do
  for p in $primes; do
    (( composite[even - p] )) || { print "$even = $p + $(( even - p ))"; break }
  done
done

#> 95 primes up to 500
#> first: 2, 3, 5, 7, 11, 13, 17, 19
#> last:  487, 491, 499
#> sum:   21_536
#> 24 twin pairs, ending with 461/463
#> widest gap: 14, after 113
#> 28 = 5 + 23
#> 100 = 3 + 97
#> 498 = 7 + 491
