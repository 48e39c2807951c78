check() { [[ 3 == [0-9]## ]]; echo $?; }
check; setopt extended_glob; check

#> 1
#> 0
