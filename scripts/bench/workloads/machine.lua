local program = "1002,41,31,42,1,42,40,42,1003,42,65521,41,1004,41,30000,43,1,44,43,44,1001,40,-1,40,1005,40,0,0,99"
local memory, pc, steps, instruction = {}, 1, 0, 0
for word in program:gmatch("[^,]+") do memory[#memory + 1] = tonumber(word) end
memory[41], memory[42], memory[45] = tonumber(arg[1] or 100), 1, 0

local function operand(n)
  local raw = memory[pc + n]
  return instruction / 10 ^ (n + 1) % 10 >= 1 and raw or memory[raw + 1]
end
local function store(value)
  memory[memory[pc + 3] + 1] = value
  pc = pc + 4
end

while true do
  instruction = memory[pc]
  steps = steps + 1
  local opcode = instruction % 100
  if opcode == 1 then store(operand(1) + operand(2))
  elseif opcode == 2 then store(operand(1) * operand(2))
  elseif opcode == 3 then store(operand(1) % operand(2))
  elseif opcode == 4 then store(operand(1) < operand(2) and 1 or 0)
  elseif opcode == 5 then pc = operand(1) ~= 0 and operand(2) + 1 or pc + 4
  else break end
end
print(steps .. " " .. memory[42] .. " " .. memory[45])
