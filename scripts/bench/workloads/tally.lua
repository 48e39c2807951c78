local N, visits, seed = tonumber(arg[1] or 100000), {}, 7
for _ = 1, N do
  seed = seed * 48271 % 2147483647
  local key = "user" .. seed % 5000
  visits[key] = (visits[key] or 0) + 1
end
local users, most = 0, 0
for _, count in pairs(visits) do
  users = users + 1
  if count > most then most = count end
end
print(users .. " " .. most .. " " .. (visits.user42 or 0))
