_count() { return $# }
functions -M count 0 -1 _count
print $(( count() )) $(( count(1, 2 + 3, 4) ))

#> 0 3
