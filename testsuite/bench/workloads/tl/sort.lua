-- Twin of sort.tl.
local function sort(items, low, high)
  if low < high then
    local pivot, next = items[high], low
    for j = low, high - 1 do
      if items[j] < pivot then
        local item = items[j]
        items[j] = items[next]
        items[next] = item
        next = next + 1
      end
    end
    items[high] = items[next]
    items[next] = pivot
    sort(items, low, next - 1)
    sort(items, next + 1, high)
  end
end
local items, seed = {}, 1
while #items < 300000 do
  seed = seed * 16807 % 2147483647
  items[#items + 1] = seed
end
sort(items, 1, #items)
print(string.format("%.1f", items[150001] % 100000))
