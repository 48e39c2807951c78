shown() { (( 7 )); printf '%x %d' "$1" '' >/dev/null; }
functions -Ms shown
echo $(( shown(3) )) $(( shown(0x10) )) $(( shown(-3) )) $(( shown(1+1) ))

#> 7 7 -3 2
