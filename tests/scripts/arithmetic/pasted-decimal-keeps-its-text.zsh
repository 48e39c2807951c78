show() { print $1 }
price=2.50
for (( i = 0; i < 2; i++ )) { copy=$price; show $price; print $copy $(( $price * 2 )) }

#> 2.50
#> 2.50 5.
#> 2.50
#> 2.50 5.
