print 2 * 3 what?

#> 2 * 3 what?
