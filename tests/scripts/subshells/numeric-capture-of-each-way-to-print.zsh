a() { echo -n "$1"; }
b() { print -r -- $1; }
c() { print -n $1; }
d() { printf '%d\n' $1; }
e() { printf %s $(( $1 )); }
counts() { print -r -- $(( text )); }
for n in 1 2 -3 4.5 0x10; do
  print -- $(a $n) $(b $n) $(c $n) $(d $n) $(e $n)
  x=$(( n * 1.5 ))
  print -- $(a $x) $(b $x) $(c $x) $(d $x) $(e $x)
done
text='++calls'
repeat 3 counts

#> 1 1 1 1 1
#> 1.5 1.5 1.5 1 1.5
#> 2 2 2 2 2
#> 3. 3. 3. 3 3.
#> -3 -3 -3 -3 -3
#> -4.5 -4.5 -4.5 -4 -4.5
#> 4.5 4.5 4.5 4 4.5
#> 6.75 6.75 6.75 6 6.75
#> 0x10 0x10 0x10 16 16
#> 24. 24. 24. 24 24.
#> 1
#> 2
#> 3
