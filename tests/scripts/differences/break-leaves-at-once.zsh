leave() { break; }
for i in 1; do leave && (( x = 1 )); done
echo "[$x]"

#> []
