# A stack calculator that reads one program a line.
zmodload zsh/mathfunc
typeset -a stack tokens

pop() {
  (( $#stack )) || return 1
  typeset -g $1=$stack[-1]
  stack[-1]=()
}

step() {
  case $1 in
    (-|)<->(|.<->)) stack+=($1) ;;
    '+'|'-'|'*'|'/'|'%'|'**'|'<<')
      pop right && pop left || return
      stack+=($(( left $1 right )))
      ;;
    sqrt|log|floor) pop left && stack+=($(( $1(left) ))) ;;
    dup) stack+=($stack[-1]) ;;
    swap) pop right && pop left && stack+=($right $left) ;;
    *) return 2 ;;
  esac
}

reasons=('stack is empty' 'unknown word')
while read -rA tokens; do
  stack=()
  for token in $tokens; do
    step $token || { print -r -- "$tokens: $reasons[$?] at $token"; continue 2 }
  done
  print -r -- "$tokens = $stack"
done

#< 3 4 + 5 *
#< 3 dup * 4 dup * + sqrt
#< 2 10 swap ** -7 /
#< 1 3.0 / 1 20 <<
#< 1 +
#< 2 cube
#> 3 4 + 5 * = 35
#> 3 dup * 4 dup * + sqrt = 5.
#> 2 10 swap ** -7 / = -14
#> 1 3.0 / 1 20 << = 0.33333333333333331 1048576
#> 1 +: stack is empty at +
#> 2 cube: unknown word at cube
