def last(items)
  return items[size(items)];
end
def report(items)
  println(last(items));
end
report([1, 2]);
