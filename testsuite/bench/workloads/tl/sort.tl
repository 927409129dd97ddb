// Lists: build one by appending, and sort it with quicksort.
def sort(items, low, high)
  if low < high do
    pivot = items[high];
    next = low;
    for j = low to high - 1 do
      if items[j] < pivot do
        item = items[j];
        items[j] = items[next];
        items[next] = item;
        next = next + 1;
      end
    end
    items[high] = items[next];
    items[next] = pivot;
    sort(items, low, next - 1);
    sort(items, next + 1, high);
  end
end
items = [];
seed = 1;
while size(items) < 300000 do
  seed = seed * 16807 % 2147483647;
  items = items + seed;
end
sort(items, 0, size(items) - 1);
println(items[150000] % 100000);
