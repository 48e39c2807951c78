read a; print -r $a
read -r a; print -r $a

#< a\tb\
#< joined
#< a\tb\
#> atbjoined
#> a\tb\
