limit() { local n=0; while (( n < $1 )); do (( ++n )); done; echo $n; }
run() { i=0; while (( i < $(limit 3) )); do (( ++i > 9 )); done; }
for pass in 1 2; do
  run
  echo $? $i
done

#> 1 3
#> 1 3
