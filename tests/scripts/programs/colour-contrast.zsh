# Hue, luminance and contrast ratio of some colours, then a gradient.
zmodload zsh/mathfunc
autoload -Uz zmathfunc && zmathfunc

channels() {
  local hex=${1#\#}
  reply=( $(( 16#$hex[1,2] )) $(( 16#$hex[3,4] )) $(( 16#$hex[5,6] )) )
}

_linear() {
  float c=$(( $1 / 255. ))
  (( c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4 ))
  true
}
functions -M linear 1 1 _linear

describe() {
  channels $1
  integer r=$reply[1] g=$reply[2] b=$reply[3]
  float high='max(r, g, b)' low='min(r, g, b)' hue
  float span='high - low'
  if (( span == 0 )); then hue=0
  elif (( high == r )); then hue='(g - b) / span'
  elif (( high == g )); then hue='(b - r) / span + 2'
  else hue='(r - g) / span + 4'
  fi
  local -F 4 light='.2126 * linear(r) + .7152 * linear(g) + .0722 * linear(b)'
  local -F 2 contrast='1.05 / (light + .05)'
  print ${(U)1} hue ${(l:3:)$(( int(rint(hue * 60 + 360)) % 360 ))} light $light on white $contrast
}
for colour in '#ff8800' '#1e90ff' '#777777' '#2e8b57'; describe $colour

channels 102030; from=($reply)
channels f0a008; to=($reply)
for step in {0..4}; do
  out='#'
  for c (1 2 3) out+=${(l:2::0:)$(( [##16] from[c] + (to[c] - from[c]) * step / 4 ))}
  print $out
done

#> #FF8800 hue  32 light 0.3887 on white 2.39
#> #1E90FF hue 210 light 0.2744 on white 3.24
#> #777777 hue   0 light 0.1845 on white 4.48
#> #2E8B57 hue 146 light 0.1973 on white 4.25
#> #102030
#> #484026
#> #80601C
#> #B88012
#> #F0A008
