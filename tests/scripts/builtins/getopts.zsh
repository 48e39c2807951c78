parse() { while getopts ab:c: flag; do print $flag "$OPTARG"; done; shift OPTIND-1; print rest $@ }
parse -a -b x -cfoo y z
parse -ab w -- -c

#> a 
#> b x
#> c foo
#> rest y z
#> a 
#> b w
#> rest -c
