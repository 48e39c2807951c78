local N, total, palindromes = tonumber(arg[1] or 20000), 0, 0
for n = 1, N do
  local text, reversed = tostring(n), ""
  for i = 1, #text do
    local digit = text:sub(i, i)
    total = total + tonumber(digit)
    reversed = digit .. reversed
  end
  if reversed == text then palindromes = palindromes + 1 end
end
print(total .. " " .. palindromes)
