setopt extended_glob
[[ 1a11aa = (2||*)#~1* ]]; print $?
[[ 020101 = ([0-4]|<5->0)(#c1,2) ]]; print $?

#> 1
#> 0
