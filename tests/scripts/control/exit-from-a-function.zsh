quit() { exit '2 + 1' }
print before
for i in 1 2; do quit; done
print after

#> before
#? 3
