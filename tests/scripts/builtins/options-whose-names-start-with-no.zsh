setopt no_nomatch nonotify; print $?
print -- done; print "-----"

#> 0
#> done
#>
