grouped() { { return 3; } || (( ran = 1 )) }
negated() { ! return 4 }
grouped
print $? ${ran-no}
negated
print $?

#> 3 no
#> 4
