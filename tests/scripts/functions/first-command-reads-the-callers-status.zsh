for (( i = 0; i < 3; i++ )); do
  (( i == 1 )) && eval 'show() { print $? }'
  (( i > 1 )) || (( ! i )) || { (( 0 )); show; (( 1 )); show }
done

#> 1
#> 0
