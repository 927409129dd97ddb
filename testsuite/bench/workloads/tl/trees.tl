// Allocation: make binary trees, count their nodes, and drop them.
def tree(depth)
  if depth == 0 do
    return [];
  end
  return [tree(depth - 1), tree(depth - 1)];
end
def nodes(top)
  if size(top) == 0 do
    return 1;
  end
  return 1 + nodes(top[0]) + nodes(top[1]);
end
total = 0;
for i = 1 to 60 do
  total = total + nodes(tree(13));
end
println(total);
