local function square(x) return x * x end
local function larger(a, b)
  if a > b then return a else return b end
end
local N, total, top = tonumber(arg[1] or 1000), 0, 0
for i = 1, N do
  local s = square(i % 1000)
  top = larger(top, s % 9973)
  total = total + s
end
print(total .. " " .. top)
