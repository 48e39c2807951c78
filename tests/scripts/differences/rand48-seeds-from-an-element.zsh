zmodload zsh/mathfunc
seed=000100020003 seeds=(000100020003)
echo $(( rand48(seed) == rand48(seeds[1]) ))
[[ $seed == $seeds[1] ]] && echo same

#> 1
#> same
