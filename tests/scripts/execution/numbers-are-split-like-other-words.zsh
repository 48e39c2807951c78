count() { echo $#; }
x=102
for pass in 1 2 3; do
  count $x $(( x ))
  setopt sh_word_split; IFS=0
done

#> 2
#> 3
#> 3
