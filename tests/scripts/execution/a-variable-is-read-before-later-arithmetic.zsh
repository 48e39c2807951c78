show() { echo $# "$@"; }
list=(a b) empty=
for pass in 1 2; do
  n=5 text=2.50
  show $n $(( ++n )) $n
  show $text $empty "$empty" $(( text = 1 ))
  show $list $missing $(( n++ )) $n
  quiet() { echo $(echo inner); (( 2 )); }; functions -M quiet
  false; values+=($(( quiet(0) ))); echo $?
  setopt sh_word_split; IFS=5
done

#> 3 5 6 6
#> 3 2.50  1
#> 4 a b 6 7
#> inner
#> 0
#> 4   6 6
#> 4 2. 0  1
#> 4 a b 6 7
#> inner
#> 0
