flags() { local flag; while getopts ab flag; do echo inner $flag; done; }
move() { OPTIND=5; }
move; echo $OPTIND
set -- -xy -z
while getopts xyz flag; do echo outer $flag; flags -ab; done

#> 1
#> outer x
#> inner a
#> inner b
#> outer y
#> inner a
#> inner b
#> outer z
#> inner a
#> inner b
