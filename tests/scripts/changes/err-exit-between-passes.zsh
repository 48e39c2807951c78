for pass in 1 2 3; do
  (( 0 ))
  print pass $pass
  setopt err_exit
done

#> pass 1
#? 1
