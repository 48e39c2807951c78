# Quotes and expansions in subscripts. scripts/test-bash-builtin runs these and explains the form.

## a subscript means what it does in bash's own arithmetic
set -- one 'two words' 3 4 5 6 7 8 9 ten
k='two words' i=1 s=Hello empty= odd='a]b["c"] $x \' list=(5 'two words' 1)
for e in 'h["$k"]++' 'h["a"]++' "h['a b']++" 'h[a\ b]++' 'h[$1]++' 'h["$2"]++' 'h[${10}]++' 'h[$#]++' \
    'h["$k:$i"]++' 'h["${k}s"]++' 'h["$i"x]++' 'h["$odd"]++' "h['\$k']++" 'h["\$k"]++' \
    'h[${list[1]}]++' 'h["${list[i]}"]++' 'h[${list[${list[2]}]}]++' 'h[${#s}]++' 'h[${#list[1]}]++' \
    'h[${s:i:1}]++' 'h[${s: -2}]++' 'h[${s:1:-1}]++' 'h[${s,,}${s^^}]++' 'h[$((i + 1))]++' \
    'h[${empty:-$k}]++' 'h[x${empty-d}]++' 'h[${none-"d"}]++' 'h["é$"]++' 'h[a]=h["$k"] + 2' \
    'a[${#a[@]}-1]++' 'a[${#a[*]}]=9' 'a["$i"]++' 'a["i + 1"]++' 'a[$3 - 1]++' 'a[${#h[@]}]++'; do
    own=$(declare -A h; a=(1 2 3); eval "(( $e ))"; declare -p h a)
    ours=$(declare -A h; a=(1 2 3); zlet -q "$e"; declare -p h a)
    [[ $own == "$ours" ]] || echo "$e: $ours instead of $own"
done
echo same #> same

## so does one in a variable's text, in a nameref and after -v
declare -A h=([a]=2 ['b c']=3)
k='b c' formula='h["a"] * h["$k"]'
declare -n entry='h["$k"]'
zlet -v 'h["$k"]' 'formula + entry'
declare -p h | grep -o '\["b c"\]="[0-9]*"'; echo ${#h[@]}
#> ["b c"]="9"
#> 2

## a plain $name is expanded when its subscript is reached
declare -A h=([1]=10 [2]=20)
k=1
zlet 'x = h["$k"], k++, x + h["$k"]' #> 30

## a quoted bracket is a part of the key
declare -A h
zlet -q 'h["a]b"] = 1'; echo "${!h[@]}" #> a]b

## what is not understood is refused by name
declare -A h
try 'h[${k#a}]'   #> 2 not supported: ${k#a} in a subscript; put it in a variable first
try 'h[${k[@]}]'  #> 2 not supported: ${k[@]} in a subscript; put it in a variable first
try 'h[$@]'       #> 2 not supported: $@ in a subscript; put it in a variable first
try 'h["a]'       #> 2 unmatched " in a subscript
try 'h[${k]'      #> 2 unmatched { in a subscript
set -u
try 'h[$9]'       #> 2 9: parameter not set

## no expansion runs a command, or is expanded again
declare -A h
set -- '$(touch ran)' 'a[$(touch ran)]'
for e in 'h["$(touch ran)"]' 'h["`touch ran`"]' 'h[${no:-$(touch ran)}]' 'h[${1:$(touch ran)}]' \
    'h[${a[$(touch ran)]}]' 'h[$(($2))]' 'a[$1]' 'a["$2"]' 'h[${a[$2]}]' 'h[${1:$2}]'; do
    zlet -q "$e" 2>/dev/null
    (($? == 2)) || echo "no error from $e"
done
zlet -q 'h["$1"] = 1'
echo "${!h[@]}" * #> $(touch ran) case

## nesting and length have limits
a=(0) inner=0
for ((i = 0; i < 15; i++)); do inner="\${a[$inner]}"; done
try "a[$inner]"
#> 0
#> 0
try "a[\${a[$inner]}]" #> 2 expansions nested more than 16 deep
x='a[$((x))]'
try x #> 2 expansions nested more than 16 deep
declare -A h
printf -v long '%1000000s' ''
try -q 'h[${long:0}] = 1'           #> 0
try -q 'h[${long:0}${long:0}] = 1' #> 2 subscripts expand to more than 1048576 bytes
