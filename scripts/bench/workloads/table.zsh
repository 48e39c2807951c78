# Printing a lot: two lines for each of N numbers, by echo and by printf.
N=${1:-50000}
for (( i = 1; i <= N; i++ )); do
  echo "$i squared is $(( i * i ))"
  printf '%8d %6x %12.3f\n' $i $(( i % 65536 )) $(( i / 7.0 ))
done
