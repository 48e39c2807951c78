a=(1 2 3 4)
shift a; print $a
shift 2 a; print $a

#> 2 3 4
#> 4
