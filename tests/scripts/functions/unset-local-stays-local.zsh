x=global
f() { local x=1; unset x; print "[$x]"; x=2 }
f; print $x

#> []
#> global
