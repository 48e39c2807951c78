for((n=1;n<3;n++));do print $n;done

#> 1
#> 2
