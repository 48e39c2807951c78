# Adds up durations such as 1h30m and prints them in words.
typeset -A seconds_in=(w 604800 d 86400 h 3600 m 60 s 1)
typeset -A word=(w week d day h hour m minute s second)

parse() {
  local rest=$1
  REPLY=0
  while [[ $rest =~ '^([0-9]+)([wdhms])' ]]; do
    (( REPLY += match[1] * seconds_in[$match[2]] ))
    rest=${rest#$MATCH}
  done
  [[ -z $rest ]]
}

in_words() {
  integer left=$1 count
  local unit
  local -a parts
  for unit in w d h m s; do
    (( count = left / seconds_in[$unit], left %= seconds_in[$unit] ))
    (( count )) && parts+="$count $word[$unit]${${count:#1}:+s}"
  done
  case $#parts in
    (0) print no time ;;
    (1) print $parts ;;
    (*) print ${(j:, :)parts[1,-2]} and $parts[-1] ;;
  esac
}

integer total
for text in 90m 1d1s 0s 3x 400h59m61s; do
  parse $text || { print "${(r:12:)text}not a duration"; continue }
  print "${(r:12:)text}$(in_words $REPLY)"
  total+=REPLY
done
print "${(r:12:):-total}$(in_words $total)"

#> 90m         1 hour and 30 minutes
#> 1d1s        1 day and 1 second
#> 0s          no time
#> 3x          not a duration
#> 400h59m61s  2 weeks, 2 days, 17 hours and 1 second
#> total       2 weeks, 3 days, 18 hours, 30 minutes and 2 seconds
