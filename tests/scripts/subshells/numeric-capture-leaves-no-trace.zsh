count=0 list=(1 2)
bump() { local n=$1; (( $1 % 2 )) && (( count += n, list[1] = n )); echo $(( count + n )); }
double() { echo $(( $1 * 2 )); }
outer() { local n=7 got; got=$(change $1); echo $n $got; }
change() { (( n = $1 )); echo $n; }
text='count = 50'
for (( i = 0; i < 4; i++ )); do
  x=$(bump $i) y=$(double $(( text )))
  echo $x $y $count $list
  outer $i
done

#> 0 100 0 1 2
#> 7 0
#> 2 100 0 1 2
#> 7 1
#> 2 100 0 1 2
#> 7 2
#> 6 100 0 1 2
#> 7 3
