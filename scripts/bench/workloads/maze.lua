local side, seed, farthest, rows = tonumber(arg[1] or 20), 5, 0, {}
for y = 1, side do
  local row = {}
  for x = 1, side do
    seed = seed * 48271 % 2147483647
    row[x] = y > 1 and seed % 4 == 0 and "#" or "."
  end
  rows[y] = table.concat(row)
end

local moves = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
local distance, queue, reached = { ["1,1"] = 0 }, { "1,1" }, 0
while reached < #queue do
  reached = reached + 1
  local here = queue[reached]
  local x, y = here:match("(.*),(.*)")
  x, y = tonumber(x), tonumber(y)
  farthest = distance[here]
  for _, move in ipairs(moves) do
    local nx, ny = x + move[1], y + move[2]
    if nx >= 1 and nx <= side and ny >= 1 and ny <= side and rows[ny]:sub(nx, nx) ~= "#" then
      local there = nx .. "," .. ny
      if not distance[there] then
        distance[there] = farthest + 1
        queue[#queue + 1] = there
      end
    end
  end
end
print(reached .. " " .. farthest)
