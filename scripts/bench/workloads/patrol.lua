local grid, seen = {}, {}
local side, seed, turns, exits = 60, 11, 0, 0
local right_of = { north = "east", east = "south", south = "west", west = "north" }

local function build()
  for y = 1, side do
    for x = 1, side do
      seed = seed * 48271 % 2147483647
      grid[x .. ":" .. y] = seed % 9 == 0 and "#" or "."
    end
  end
end

local function patrol(x, y)
  local heading = "north"
  for _ = 1, 100 do
    local dx, dy = 0, 0
    if heading == "north" then dy = -1
    elseif heading == "east" then dx = 1
    elseif heading == "south" then dy = 1
    else dx = -1 end
    local ahead = (x + dx) .. ":" .. (y + dy)
    if not grid[ahead] then
      exits = exits + 1
      return
    elseif grid[ahead] == "#" then
      heading = right_of[heading]
      turns = turns + 1
    else
      x, y = x + dx, y + dy
      seen[ahead] = heading
    end
  end
end

build()
for guard = 0, tonumber(arg[1] or 100) - 1 do
  patrol(guard * 7 % side + 1, math.floor(guard / side) * 13 % side + 1)
end
local visited = 0
for _ in pairs(seen) do visited = visited + 1 end
print(visited .. " " .. turns .. " " .. exits)
