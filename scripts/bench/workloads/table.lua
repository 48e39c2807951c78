for i = 1, tonumber(arg[1] or 50000) do
  io.write(i, " squared is ", i * i, "\n")
  io.write(string.format("%8d %6x %12.3f\n", i, i % 65536, i / 7))
end
