-- Twin of trees.tl.
local function tree(depth)
  if depth == 0 then return {} end
  return {tree(depth - 1), tree(depth - 1)}
end
local function nodes(top)
  if #top == 0 then return 1 end
  return 1 + nodes(top[1]) + nodes(top[2])
end
local total = 0
for i = 1, 60 do total = total + nodes(tree(13)) end
print(string.format("%.1f", total))
