leaf() { local -i n=$1; local copy=$2; (( n % 3 )) || print $0 $# $n $copy $outer; (( sum += n )) }
middle() { local outer=$(( $1 * 10 )); leaf $1 $outer; (( sum += outer )) }
for (( i = 1; i <= 7; i++ )) middle $i
print $sum "[$outer]" "[$n]"

#> leaf 2 3 30 30
#> leaf 2 6 60 60
#> 308 [] []
