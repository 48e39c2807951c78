x=abc
if [[ -z $ZSH_VERSION ]]; then print ${x^^} ${!x}; else print ${(U)x}; fi
print ${x^^}
print never

#> ABC
#! bad substitution
#? 1
