shifted() { print $(( 1 << 2 + 3 )) }
like_c() { setopt local_options c_precedences; shifted }
shifted; like_c; shifted

#> 7
#> 32
#> 7
