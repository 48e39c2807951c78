inner() { print $x; x=changed }
outer() { local x=local; inner; print $x }
x=global
outer; print $x

#> local
#> changed
#> global
