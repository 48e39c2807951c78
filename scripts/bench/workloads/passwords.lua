local rising, paired, lucky, shaped, anagrams = 0, 0, 0, 0, {}
for i = 0, tonumber(arg[1] or 1000) - 1 do
  local n, digits = tostring(100000 + i * 7919 % 900000), {}
  for digit in n:gmatch(".") do digits[#digits + 1] = digit end
  table.sort(digits)
  local sorted = table.concat(digits)
  anagrams[sorted] = (anagrams[sorted] or 0) + 1
  if sorted == n then rising = rising + 1 end
  lucky = lucky + #n:gsub("[^7]", "")
  if n:find("^[1-4].*[05]$") or n:find("11") or n:find("22") or n:find("33") then
    shaped = shaped + 1
  end
  for at, digit in ipairs(digits) do
    if digit ~= digits[at - 1] and sorted:find(digit:rep(2)) and not sorted:find(digit:rep(3)) then
      paired = paired + 1
      break
    end
  end
end
local kinds = 0
for _ in pairs(anagrams) do kinds = kinds + 1 end
print(rising .. " " .. paired .. " " .. lucky .. " " .. shaped .. " " .. kinds)
