typeset -i whole=1
typeset -F real=1
readonly fixed=1
plain=1
as_text() { fresh=$1; (( fresh += $2 )); echo $fresh; }
as_number() { (( fresh = $1 )); (( fresh += $2 )); echo $fresh; }
declared() { whole=$2 plain=$2; (( real += $1 )); echo $(( whole + plain + real )); }
based() { (( fresh = 0x10 + $1 )); echo $fresh; }
refused() { (( $1 == 2 )) && fixed=$1; echo $1; }
factorial() { n=$1; (( n < 2 )) && { echo 1; return; }; below=$(factorial $(( n - 1 ))); echo $(( n * below )); }
for i in 1 2 3; do
  for step in 1 0.5; do
    a=$(as_text $i $step) b=$(as_number $i $step) c=$(declared $i $step) d=$(based $i)
    echo $a $b $c $d
  done
  e=$(refused $i) f=$(factorial 6)
  echo "<$e>" $f ${fresh-unset} ${n-unset} $whole $real $plain $fixed
done

#> 2 2 4. 16#11
#> 1.5 1 2.5 16#11
#> <1> 720 unset unset 1 1.0000000000 1 1
#> 3 3 5. 16#12
#> 2.5 2 3.5 16#12
#> <> 720 unset unset 1 1.0000000000 1 1
#> 4 4 6. 16#13
#> 3.5 3 4.5 16#13
#> <3> 720 unset unset 1 1.0000000000 1 1
#! read-only variable
