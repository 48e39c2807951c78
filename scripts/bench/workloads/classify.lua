local N = tonumber(arg[1] or 10000)
local files = { "main.c", "util.h", "README", "notes.txt", "test_io.c", "build.sh", "logo.png",
  "test_all.sh", "Makefile", "todo.md" }
local code, docs, scripts, other, tests, builds = 0, 0, 0, 0, 0, 0
for _ = 1, N do
  for _, file in ipairs(files) do
    local last2, last3 = file:sub(-2), file:sub(-3)
    if last2 == ".c" or last2 == ".h" then
      code = code + 1
    elseif file:sub(-4) == ".txt" or last3 == ".md" or file == "README" then
      docs = docs + 1
    elseif last3 == ".sh" then
      scripts = scripts + 1
    else
      other = other + 1
    end
    if file:sub(1, 5) == "test_" then
      tests = tests + 1
    elseif file == "Makefile" or file == "build.sh" then
      builds = builds + 1
    end
  end
end
print(table.concat({ code, docs, scripts, other, tests, builds }, " "))
