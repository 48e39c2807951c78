grouped() { { return 3; } || (( ran = 1 )) }
negated() { ! return 4 }
grouped
print $? ${ran-no}
negated
print $?
tested() { case a in a) return ;| $(( ran = 1 ))) ;; esac }
tested
print ${ran-no}

#> 3 no
#> 4
#> no
