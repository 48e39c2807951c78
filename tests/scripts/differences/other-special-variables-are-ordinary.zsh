PATH=/here:/there path=(elsewhere)
print $PATH
FUNCNEST=1; f() { g }; g() { print deep }; f

#> /here:/there
#> deep
