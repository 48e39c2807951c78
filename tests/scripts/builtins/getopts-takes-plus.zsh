f() { while getopts :vn: o; do print -r "$o <$OPTARG>"; done; shift OPTIND-1; print $@ }
f +v -v +n 3 +5 rest
f +vn
f + x

#> +v <>
#> v <>
#> +n <3>
#> ? <+5>
#> rest
#> +v <>
#> : <+n>
#>
#> + x
