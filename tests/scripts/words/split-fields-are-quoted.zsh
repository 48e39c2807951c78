list=,a,b,,c IFS=,
printf '[%s]' ${(q)=list} ${(qs:,:)list}; echo
printf '[%s]' ${(l:2::0:s:,:)list} "${(r:2::.:s:,:)list}"; echo

#> [][a][b][][c][''][a][b][''][c]
#> [00][0a][0b][00][0c][..][a.][b.][..][c.]
