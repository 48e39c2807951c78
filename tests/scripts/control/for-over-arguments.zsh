set -- a 'b c'
for word; do print -r "<$word>"; done
for word do print -r "[$word]"; done

#> <a>
#> <b c>
#> [a]
#> [b c]
