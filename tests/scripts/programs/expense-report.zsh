# Totals by category from CSV on stdin, in whole cents, in bash habits.
declare -A totals counts
categories=()
declare -i grand=0 line=1

to_cents() {
  local whole=${1%.*} fraction=00
  [[ $1 == *.* ]] && fraction="${1#*.}0"
  cents=$((10#${whole:-0} * 100 + 10#${fraction:0:2}))
}

dollars() { printf '$%d.%02d' $(($1 / 100)) $(($1 % 100)); }

read -r header
while IFS=, read -r day category amount || [ -n "$day" ]; do
  line+=1
  case $amount in
    '' | *[!0-9.]*) echo "line $line: bad amount '$amount'"; continue ;;
  esac
  to_cents "$amount"
  [ -z "${totals[$category]+set}" ] && categories+=("$category")
  totals[$category]=$((${totals[$category]:-0} + cents))
  ((counts[$category]++))
  grand+=cents
done

for category in "${categories[@]}"; do
  share=$((1000 * ${totals[$category]} / grand))
  printf '%-11s %2d %9s %3d.%d%%\n' "$category" "${counts[$category]}" \
    "$(dollars "${totals[$category]}")" $((share / 10)) $((share % 10))
done
echo "total $(dollars $grand)"

#< day,category,amount
#< 03-01,rent,950
#< 03-02,food,23.08
#< 03-04,bus fare,2.5
#< 03-09,food,n/a
#< 03-11,food,41.90
#< 03-12,bus fare,.75
#> line 5: bad amount 'n/a'
#> rent         1   $950.00  93.2%
#> food         2    $64.98   6.3%
#> bus fare     2     $3.25   0.3%
#> total $1018.23
