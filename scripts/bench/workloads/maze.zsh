# Breadth-first search of a maze N cells wide, with an array as the queue.
emulate -L zsh

integer side=${1:-20} seed=5 farthest=0 x y
typeset -a rows
for y in {1..$side}; do
  row=
  repeat side; do
    (( seed = seed * 48271 % 2147483647 ))
    if (( y > 1 && seed % 4 == 0 )); then row+='#'; else row+=.; fi
  done
  rows+=($row)
done

typeset -A distance=(1,1 0)
queue=(1,1)
while (( $#queue )); do
  here=$queue[1]
  shift queue
  x=${here%,*} y=${here#*,}
  farthest=$distance[$here]
  for dx dy in 1 0 0 1 -1 0 0 -1; do
    (( nx = x + dx, ny = y + dy ))
    (( nx >= 1 && nx <= side && ny >= 1 && ny <= side )) || continue
    [[ ${rows[ny][nx]} == '#' ]] && continue
    (( ${+distance[$nx,$ny]} )) && continue
    distance[$nx,$ny]=$(( farthest + 1 ))
    queue+=($nx,$ny)
  done
done
print $#distance $farthest
