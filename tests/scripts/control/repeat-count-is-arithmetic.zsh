n=2
repeat 'n + 1' do print -n x; (( n++ )); done
repeat 0 print never
repeat -1 print never
repeat 2.9 { print -n y }
print

#> xxxyy
