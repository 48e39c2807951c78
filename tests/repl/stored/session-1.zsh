# zlet session, format 1
emulate -R zsh
unset E; typeset -E17 E=2.718281828459045
unset PI; typeset -E17 PI=3.141592653589793
unset ans; typeset ans=0.33333333333333331
unset list; typeset -a list=( 1 'a b' )
unset mask; typeset -i16 mask=255
typeset +r price; unset price; typeset -Fr -F2 price=0.6666666666666666
unset table; typeset -A table=( key 2.5 )
unset third; typeset -F third=0.3333333333333333
math_hyp() { local a=$1 b=$2; : $(( sqrt(a*a + b*b) )) }
functions -M hyp 2 2 math_hyp
setopt c_bases
