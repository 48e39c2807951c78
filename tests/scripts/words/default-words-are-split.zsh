setopt sh_word_split
count() { echo $#; }
count ${unset:-"a b" c}

#> 2
