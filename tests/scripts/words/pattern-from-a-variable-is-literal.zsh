p='a*' s=abc
print ${s#$p} ${s##${~p}}end
[[ $s = $p ]] || print literal
[[ $s = $~p ]] && print pattern

#> abc end
#> literal
#> pattern
