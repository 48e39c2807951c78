floats() { setopt force_float; (( 1 )); }
functions -M floats
for pass in 1 2; do echo $(( 1/2 )); (( floats() )); x=$(( 1/2 )); echo $x; unsetopt force_float; done
keys() { setopt local_options ksh_arrays; a=(1 2); echo "$a[1]" ${a[1]}; }
keys; keys
leave() { set -e; break; }
for i in 1; do leave; done
(( 0 ))
echo not reached

#> 0
#> 0.5
#> 0
#> 0.5
#> 1[1] 2
#> 1[1] 2
#? 1
