# Data is never run. scripts/test-bash-builtin runs these and explains the form.

## a command hidden in a value runs by no route
for x in 'a[$(touch ran)]' 'a[`touch ran`]' 'h[$(touch ran)]' 'a[${y:-$(touch ran)}]' \
    'a[$(( $(touch ran) ))]' 'a[$[$(touch ran)]]' 'a[<(touch ran)]'; do
    declare -A h=([k]=$x)
    a=("$x") via=x n=$x
    declare -i n
    declare -n alias=x
    for e in x "$x" "$x = 1" via alias n n++ 'n += 1' 'a[x]' 'a[$x]' 'a[x] = 1' 'a[0]' 'h[k]' \
        'sqrt(x)' 'RANDOM = x'; do
        zlet -q "$e" 2>/dev/null
        (($? == 2)) || echo "no error from $e with $x"
    done
    unset n
done
ls #> case

## a command hidden in a nameref is not run
declare -A h
a=(1)
declare -n element='a[$(touch ran)]' entry='h[`touch ran`]' indirect='a[x]' chain=element
x='a[$(touch ran)]'
for name in element entry indirect chain; do
    for e in "$name" "$name = 1" "$name++" "$name[0] = 1" "a[$name]" "a[\$$name]" "rand48($name)"; do
        zlet -q "$e" 2>/dev/null
        (($? == 2)) || echo "no error from $e"
    done
    zlet -v "$name" 1 2>/dev/null && echo "no error from -v $name"
done
ls #> case

## a command hidden in the name or the text of -v is not run
x='a[$(touch ran)]'
declare -i n
declare -ai list
declare -Ai table
declare -n alias=n empty
zlet -v "$x" 1 2>/dev/null || echo -n "$? "
zlet -v 'a[x]' 1 2>/dev/null || echo -n "$? "
for name in n 'list[0]' 'table[k]' alias empty RANDOM SECONDS OPTIND HISTCMD; do
    zlet -v "$name" --printf "$x" 1 2>/dev/null || echo -n "$? "
done
ls #> 2 2 2 2 2 2 2 2 2 2 2 case

## a key is only data
declare -A h
x='$(touch ran)'
zlet 'h[$x] = 2, h[$x] * 2' #> 4
echo "${!h[@]}"             #> $(touch ran)
ls                          #> case

## --read-only refuses hidden assignments
limit=10 a=(1)
for x in 'limit = 99' 'a[limit++]' 'a[0] = 5' 'rand48(limit)'; do
    zlet -q --read-only 'x < limit' 2>/dev/null || echo -n "$? "
done
echo "$limit $a" #> 2 2 2 2 10 1

## variables that multiply each other's work meet a limit
v0=1
for ((i = 1; i <= 60; i++)); do declare "v$i=v$((i - 1)) + v$((i - 1))"; done
try v60 #> 2 variables refer to each other too often (limit indirections=1000000)
