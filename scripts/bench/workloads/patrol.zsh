# A guard walks a grid of crates, turning at each, and is dropped back in on leaving it.
emulate -L zsh
setopt err_exit no_unset extended_glob

typeset -A grid seen
typeset -i side=60 seed=11 turns=0 exits=0

build() {
  local -i x y
  for (( y = 1; y <= side; y++ )); do
    for (( x = 1; x <= side; x++ )); do
      (( seed = seed * 48271 % 2147483647 ))
      if (( seed % 9 == 0 )); then grid[$x:$y]='#'; else grid[$x:$y]=.; fi
    done
  done
}

patrol() {
  local -i x=$1 y=$2
  local heading=north
  repeat 100; do
    local -i dx=0 dy=0
    case $heading in
      north) dy=-1 ;;
      east)  dx=1 ;;
      south) dy=1 ;;
      west)  dx=-1 ;;
    esac
    local -i nx=x+dx ny=y+dy
    if [[ ! -v grid[$nx:$ny] ]]; then
      exits+=1
      return
    elif [[ $grid[$nx:$ny] == '#' ]]; then
      heading=$right_of[$heading]
      turns+=1
    else
      x+=dx
      y+=dy
      seen[$x:$y]=$heading
    fi
  done
}

typeset -A right_of=(north east east south south west west north)
build
for (( guard = 0; guard < ${1:-100}; guard++ )); do
  patrol $(( guard * 7 % side + 1 )) $(( guard / side * 13 % side + 1 ))
done
print $#seen $turns $exits
