local N, total = tonumber(arg[1] or 200), 0
for i = 1, N do
  for j = 1, N do
    local a, b = i, j
    while b ~= 0 do a, b = b, a % b end
    total = total + a
  end
end
print(total)
