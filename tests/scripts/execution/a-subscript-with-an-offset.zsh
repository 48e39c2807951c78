a=(10 20 30 40) text=wxyz
typeset -A h=(i+1 key)
last() { x=${a[i+1]} }
functions -M last
for i in 1 2 0 -2 1.5 0x2 1+1 9; do
  up=${a[i+1]} down=$a[i-2] far=${a[i+40000]} letter=${text[i+1]} value=${h[i+1]}
  print -r "$i: $up,$down,$far,$letter,$value" $(( last() ))
done
for i in 0 3 4 -2 1.5 8; do
  a[i+1]=${a[i+2]}
  a[i+1]=$i
done
print -r ${(j:,:)a}
setopt ksh_arrays
a=(10 20 30)
for i in 0 1; do braced=${a[i+1]} bare=$a[i+1]; print -r $braced $bare; done

#> 1: 20,40,,x,key 2
#> 2: 30,,,y,key 3
#> 0: 10,30,,w,key 1
#> -2: 40,10,,z,key -1
#> 1.5: 20,,,x,key 2.5
#> 0x2: 30,,,y,key 3
#> 1+1: 30,,,y,key 3
#> 9: ,,,,key 10
#> 0,1.5,30,3,-2,,,,8
#> 20 10[i+1]
#> 30 10[i+1]
