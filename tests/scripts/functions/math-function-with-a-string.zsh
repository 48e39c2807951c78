width() { print -r "<$1>"; (( ${#1} )) }
functions -Ms width
print $(( width(a, b + c) ))

#> <a, b + c>
#> 8
