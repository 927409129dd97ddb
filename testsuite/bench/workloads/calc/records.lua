-- Twin of records.calc.
local function point(x, y)
  return {x = x, y = y}
end
local total, i = 0, 0
while i < 700000 do
  local pair = {point(i, 2), "p" .. i}
  total = total + pair[1]["y"] + #pair
  i = i + 1
end
print(total)
