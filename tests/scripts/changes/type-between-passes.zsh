x=7
for pass in 1 2 3 4; do
  (( x = x / 2 + 2.25 )); print $x
  case $pass in
    1) typeset -i x ;;
    2) typeset -F 2 x ;;
    3) unset x ;;
  esac
done

#> 5.25
#> 4
#> 4.25
#> 2.2500000000
