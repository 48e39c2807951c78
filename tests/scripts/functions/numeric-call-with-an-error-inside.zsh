f() { integer n=$1; (( r = 6 / n )) }
g() { float n=2.5; f $1; s=$(( 6 / $1 )) }
n=outer
for i in 3 2 1 0; do ( g 3; g $i; print $r $s ); print $? $n; done

#> 2 2
#> 0 outer
#> 3 3
#> 0 outer
#> 6 6
#> 0 outer
#> 1 outer
#! division by zero
