zmodload zsh/datetime
SECONDS=1000
print $(( SECONDS >= 1000 && SECONDS < 1100 ))
print $(( EPOCHSECONDS > 1e9 )) $(( EPOCHREALTIME - EPOCHSECONDS < 2 ))
[[ $EPOCHREALTIME = <->.<-> ]] && print fraction
typeset -F SECONDS; [[ $SECONDS = *.* ]] && print float

#> 1
#> 1 1
#> fraction
#> float
