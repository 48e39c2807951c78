print -u2 first
echo second >&2
print -u2 merged 2>&1
print hidden >/dev/null
print -u2 hidden 2>/dev/null

#> merged
#! first
#! second
