for w in 7 42 abc '*' '' x.y; do
  case $w in
    [0-9]) print digit ;;
    (<10-99>) print two digits ;;
    a*|'*') print a or star ;;
    '') print empty ;;
    *) print other
  esac
done

#> digit
#> two digits
#> a or star
#> a or star
#> empty
#> other
