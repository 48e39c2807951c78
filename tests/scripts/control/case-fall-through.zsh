case b in
  a) print a ;&
  b) print b ;&
  c) print c ;|
  d) print d ;;
  ?) print any ;;
esac

#> b
#> c
#> any
