p=dir/name.tar.gz
print ${${p#*/}%%.*} ${#${p%%/*}} ${${(s:.:)p}[2]}
print ${$(( 10 / 4. ))%.*} ${${:-abc}[2]} ${$(print a b)[2]}

#> name 3 tar
#> 2 b b
