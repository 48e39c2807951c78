local N, capacity, best = tonumber(arg[1] or 200), 500, {}
for c = 1, capacity + 1 do best[c] = 0 end
for item = 1, N do
  local weight, value = item * 37 % 61 + 5, item * 7919 % 1009
  for c = capacity + 1, weight + 1, -1 do
    local with = best[c - weight] + value
    if with > best[c] then best[c] = with end
  end
end
print(best[capacity + 1])
