list=a,b,,c IFS=,
printf '[%s]' ${(q)=list} ${(qs:,:)list}; echo

#> [a][b][][c][a][b][''][c]
