# Unix times as dates and back, in bash habits.
days_from_civil() {
  local y=$((10#$1)) m=$((10#$2)) d=$((10#$3))
  ((m <= 2)) && ((y--))
  local era=$((y / 400)) yoe=$((y % 400))
  local doy=$(((153 * (m > 2 ? m - 3 : m + 9) + 2) / 5 + d - 1))
  echo $((era * 146097 + yoe * 365 + yoe / 4 - yoe / 100 + doy - 719468))
}

format_time() {
  local names=(Thu Fri Sat Sun Mon Tue Wed)
  local -i days=$1/86400 rest=$1%86400
  local -i z=days+719468
  local -i doe=z%146097
  local -i yoe="(doe - doe / 1460 + doe / 36524 - doe / 146096) / 365"
  local -i doy="doe - (365 * yoe + yoe / 4 - yoe / 100)"
  local -i mp="(5 * doy + 2) / 153"
  local -i month="mp < 10 ? mp + 3 : mp - 9"
  printf '%s %04d-%02d-%02d %02d:%02d:%02d\n' "${names[@]:$((days % 7)):1}" \
    $((z / 146097 * 400 + yoe + (month <= 2))) $month $((doy - (153 * mp + 2) / 5 + 1)) \
    $((rest / 3600)) $((rest / 60 % 60)) $((rest % 60))
}

for stamp in 0 951782400 1234567890 2147483647; do
  format_time $stamp
done

between() {
  local a b
  a=$(days_from_civil "${1:0:4}" "${1:5:2}" "${1:8:2}")
  b=$(days_from_civil "${2:0:4}" "${2:5:2}" "${2:8:2}")
  echo "$1 to $2: $((b - a)) days"
}
between 1999-08-09 2024-02-29
between 2100-03-01 2100-02-28

#> Thu 1970-01-01 00:00:00
#> Tue 2000-02-29 00:00:00
#> Fri 2009-02-13 23:31:30
#> Tue 2038-01-19 03:14:07
#> 1999-08-09 to 2024-02-29: 8970 days
#> 2100-03-01 to 2100-02-28: -1 days
