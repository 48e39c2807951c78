x=1
print -r 'a $x' "b $x \$x \\ \" \n" c\ \$x 'it'\''s'
print -r "" '' end "$" a$

#> a $x b 1 $x \ " \n c $x it's
#>   end $ a$
