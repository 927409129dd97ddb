x = 1
if x = 1 do
  println(x +);
end
def f(a, )
  return a;
  a = 2;
end
end
s = "open;
while true do
