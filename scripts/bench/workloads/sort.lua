local N, seed, a = tonumber(arg[1] or 600), 42, {}
for i = 1, N do
  seed = seed * 48271 % 2147483647
  a[i] = seed % 100000
end
for i = 2, N do
  local key, j = a[i], i - 1
  while j >= 1 and a[j] > key do
    a[j + 1] = a[j]
    j = j - 1
  end
  a[j + 1] = key
end
local check = 0
for _, value in ipairs(a) do check = (check * 31 + value) % 1000000007 end
print(a[1] .. " " .. a[N] .. " " .. check)
