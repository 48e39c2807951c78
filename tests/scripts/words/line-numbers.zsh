f() {
  print $LINENO
}
print $LINENO; f

#> 4
#> 1
