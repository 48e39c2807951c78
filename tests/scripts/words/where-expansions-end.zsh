x=ab; echo "${y:-{x}}" "${x:-{x}}" ${x:-{x}} "${x/a/{}"
q="it's"; echo "${q//'/-}" "${q#'it'}"
v=a}; echo $v
a=(a b); echo ${${a}\:#a} ${a\
:#b}
typeset -A h; h["x y"]=1; echo $h["x y"]
if false; then
  echo "$a[" `fi`
  read <<END
${unclosed
END
fi
read line <<END && echo $line $(
  echo inside
)
outside
END

#> {x} ab} ab {b
#> it-s 's
#> a}
#> b a
#> 1
#> outside inside
