typeset -A h=(b 1 a 2) one=(key value)
print ${(ok)h} / ${(ov)h} / ${(kv)one}
for k v in "${(@kv)one}"; print $k=$v

#> a b / 1 2 / key value
#> key=value
