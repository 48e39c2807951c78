f() {
  for i in 1 2; do
    local v
    v=$i
  done
}
f

#> v=1
