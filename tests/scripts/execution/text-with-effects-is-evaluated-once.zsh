next=++id
for word in a b c; do echo $(( next )) $word; done
bump=n++ n=1
for pass in 1 2; do [[ bump -eq $n ]]; echo $? $n; done
show() { echo $1 $2; }
for word in x 1.50 y; do show $(( next )) $word; done
for word in 1 1+1 2; do total=$(( next + $word )); echo $total $id; done
for word in 1 z; do local a=$(( next )) b=$word; echo $a $b; done

#> 1 a
#> 2 b
#> 3 c
#> 0 2
#> 0 3
#> 4 x
#> 5 1.50
#> 6 y
#> 8 7
#> 10 8
#> 11 9
#> 10 1
#> 11 z
