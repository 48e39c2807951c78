print "$(case a in a) print "one ) two" ;; esac)"
print $( (print sub) ) $(
  for i in 1 2; do print $i; done # a comment
)

#> one ) two
#> sub 1 2
