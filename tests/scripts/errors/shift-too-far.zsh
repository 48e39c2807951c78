set -- a
shift 2; print $? $#

#> 1 1
#! shift count must be
