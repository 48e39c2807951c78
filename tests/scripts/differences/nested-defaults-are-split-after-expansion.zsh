setopt sh_word_split
x=1; echo ${x:+$(( 1 ))}

#> 1
