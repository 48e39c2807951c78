x=$(print -l a '' b '' '')
print -r "<$x>"
print -r "<$(:)>"

#> <a
#>
#> b>
#> <>
