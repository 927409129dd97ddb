rate = 2;
def scale(n)
  return n * rate;
end
println(scal(1));
println(scale(1, 2));
