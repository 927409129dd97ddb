s = "a";
if size(s) > 1 do
  println(s - 1);
  while 1 do end
  v = println();
  for i = "1" to 2 do end
end
