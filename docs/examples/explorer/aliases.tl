// Two names for one list.
def double(items)
  for i = 0 to size(items) - 1 do
    items[i] = items[i] * 2;
  end
end

row = [1, 2];
same = row;
grid = [row, [5]];
double(same);
println(grid);
