# A small virtual machine whose operands are fetched and stored by math functions.
emulate -L zsh

# An instruction is an opcode and three operands. Its hundreds and thousands mark
# the first and second operand as a value rather than an address.
program=1002,41,31,42,1,42,40,42,1003,42,65521,41,1004,41,30000,43,1,44,43,44,1001,40,-1,40,1005,40,0,0,99
typeset -a memory=(${(s:,:)program})
integer pc=1 steps=0 instruction
memory[41]=${1:-100} memory[42]=1 memory[45]=0

operand() {
  local -i raw=$memory[pc+$1]
  (( instruction / 10 ** ($1 + 1) % 10 ? raw : memory[raw + 1] ))
}
store() { (( memory[memory[pc + 3] + 1] = $1, pc += 4 )) }
functions -M operand 1
functions -M store 1

while true; do
  instruction=$memory[pc]
  (( steps++ ))
  case $(( instruction % 100 )) in
    1) (( store(operand(1) + operand(2)) )) ;;
    2) (( store(operand(1) * operand(2)) )) ;;
    3) (( store(operand(1) % operand(2)) )) ;;
    4) (( store(operand(1) < operand(2)) )) ;;
    5) (( pc = operand(1) ? operand(2) + 1 : pc + 4 )) ;;
    99) break ;;
  esac
done
print $steps $memory[42] $memory[45]
