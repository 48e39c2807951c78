print {a,b}{1,2} x{,y} {a,{b,c}d}
print {a} '{a,b}' "{1..2}"

#> a1 a2 b1 b2 x xy a bd cd
#> {a} {a,b} {1..2}
