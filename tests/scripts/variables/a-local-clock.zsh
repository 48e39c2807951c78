timed() { local -F SECONDS=0; (( SECONDS < 100 )) && echo from zero; }
SECONDS=5000
timed
(( SECONDS >= 5000 )) && echo goes on

#> from zero
#> goes on
