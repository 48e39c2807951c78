print before
year=$(uname)
print after

#> before
#! uname
#? 127
