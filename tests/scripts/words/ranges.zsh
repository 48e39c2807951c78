a=(a b c d e) s=héllo
print $a[2,4] / ${a[-2,-1]} / $a[4,2] / $a[4,99]
print $s[2] $s[2,-2] ${s[-3,-1]}

#> b c d / d e / / d e
#> é éll llo
