# Textbook RSA with small keys, in bash habits.
set -u

gcd() {
  local a=$1 b=$2 t
  while [ "$b" -ne 0 ]; do
    t=$b; b=$((a % b)); a=$t
  done
  echo "$a"
}

inverse() {
  local r0=$2 r1=$1 t0=0 t1=1 q t
  while ((r1 != 0)); do
    let "q = r0 / r1"
    let "t = r0 - q * r1" r0=r1 r1=t
    let "t = t0 - q * t1" t0=t1 t1=t
  done
  echo $(((t0 % $2 + $2) % $2))
}

powmod() {
  local base=$(($1 % $3)) exp=$2 result=1
  while ((exp > 0)); do
    if ((exp & 1)); then result=$((result * base % $3)); fi
    ((base = base * base % $3, exp >>= 1))
  done
  echo $result
}

p=10007 q=30011 e=2
n=$((p * q)) phi=$(((p - 1) * (q - 1)))
until [ "$(gcd $e $phi)" = 1 ]; do e=$((e + 1)); done
d=$(inverse $e $phi)
echo "n=$n e=$e d=$d"
for message in 2 65 123456789; do
  cipher=`powmod $message $e $n`
  printf '%9d -> %9d -> %9d\n' "$message" "$cipher" "$(powmod "$cipher" "$d" "$n")"
done

#> n=300320077 e=3 d=200186707
#>         2 ->         8 ->         2
#>        65 ->    274625 ->        65
#> 123456789 -> 244612493 -> 123456789
