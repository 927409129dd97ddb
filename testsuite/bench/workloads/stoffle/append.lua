-- Twin of append.sfe.
local function line(length)
  local text = ""
  while length > 0.0 do
    text = text .. "ab"
    length = length - 1.0
  end
  return text
end
local turn, same = 0.0, 0.0
while turn < 10000.0 do
  if line(100.0) == string.rep("ab", 100) then same = same + 1.0 end
  turn = turn + 1.0
end
print(same)
