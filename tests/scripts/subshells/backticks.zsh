n=2
print `print $(( n * 2 ))` "`print a  b`" `print \`print deep\``

#> 4 a b deep
