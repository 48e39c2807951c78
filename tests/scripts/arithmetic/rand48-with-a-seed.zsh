zmodload zsh/mathfunc
seed=0123456789ab
print $(( rand48(seed) )) $seed
print $(( rand48(seed) )) $seed

#> 0.81993854905699237 edf27e24d1e7
#> 0.31645361164926911 bc151a985103
