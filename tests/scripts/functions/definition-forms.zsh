a() { print a }
function b { print b; }
function c() { print c; }
d () print d
e() ( print e )
f() (( $1 > 1 ))
a; b; c; d; e; f 2 && print f

#> a
#> b
#> c
#> d
#> e
#> f
