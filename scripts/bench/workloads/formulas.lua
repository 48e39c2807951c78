-- Each text is compiled the first time that it is needed.
local sheet, compiled = {}, {}
local chains, links, total = 20, 40, 0

function cell(name)
  local text = sheet[name]
  compiled[text] = compiled[text] or load("return " .. text)
  return compiled[text]()
end

for chain = 1, chains do
  for link = 1, links do
    local next = "cell('c" .. chain .. "_" .. link + 1 .. "')"
    local kind, formula = (chain + link) % 3
    if kind == 0 then formula = next .. " + " .. link
    elseif kind == 1 then formula = next .. " * " .. chain .. " % 10007"
    else formula = "(" .. next .. " + input) % 9973" end
    sheet["c" .. chain .. "_" .. link] = formula
  end
  sheet["c" .. chain .. "_" .. links + 1] = "input"
end

for round = 1, tonumber(arg[1] or 10) do
  input = round
  for chain = 1, chains do total = total + cell("c" .. chain .. "_1") end
end
print(total)
