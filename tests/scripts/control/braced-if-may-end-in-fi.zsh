if (( 1 )) { print yes } fi
if true; then if (( 0 )) { print no }; fi
print end

#> yes
#> end
