local function clamp(x, low, high) return x < low and low or x > high and high or x end
local function cube(x) return x * x * x end
local N, total = tonumber(arg[1] or 30000), 0
for i = 1, N do total = total + cube(clamp(i % 200, 20, 150)) end
print(total)
