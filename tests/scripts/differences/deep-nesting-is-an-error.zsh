open='(' close=')'
repeat 18 { open+=$open; close+=$close }
(( ${open}1$close )) 2>/dev/null
print $?

#> 2
