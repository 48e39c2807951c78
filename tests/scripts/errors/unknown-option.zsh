setopt no_such_thing
print $?

#> 1
#! no such option
