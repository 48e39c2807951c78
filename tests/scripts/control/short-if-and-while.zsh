n=0
while (( n < 2 )) { print $(( n++ )) }
until [[ $n = 0 ]] { (( n-- )) }
if (( n )) { print a } elif (( n + 1 )) { print b } else { print c }
if [[ -n $n ]] print short

#> 0
#> 1
#> b
#> short
