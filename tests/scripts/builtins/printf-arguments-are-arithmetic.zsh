n=6
printf '%d %d %d %d %.1f\n' 'n * 7' 0x10 2.9 "'A" 'n / 4.'
printf '%d\n' 'n++'; print $n

#> 42 16 2 65 1.5
#> 6
#> 7
