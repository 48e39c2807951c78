true || print a && print b
false && print c || print d
! true; print $?
! (( 0 )) &&
  print e

#> b
#> d
#> 1
#> e
