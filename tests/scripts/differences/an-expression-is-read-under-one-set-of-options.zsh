octal() { setopt octal_zeroes; (( 0 )); }
functions -M octal
echo $(( octal(0) + 010 ))

#> 10
