setopt sh_word_split
set -- 'one two' three
x='c d'
printf '<%s>' ${unset:-"a b"} ${unset:-a b} ${x:-"a b"} ${1+"$@"}
print

#> <a b><a><b><c><d><one two><three>
