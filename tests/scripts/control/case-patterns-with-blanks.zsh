for s in 'a b' 'a  b' c '#'; do
  case $s in
    (a b) echo one ;;
    ( a  b | c ) echo two ;;
    (x|#) echo three ;;
  esac
done
case a { a) echo closed ;; esac

#> one
#> two
#> two
#> three
#> closed
