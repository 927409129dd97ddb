-- Twin of adders.calc.
local function adder(n)
  return function(x) return x + n end
end
local function compose(f, g)
  return function(x) return g(f(x)) end
end
local total, i = 0, 0
while i < 600000 do
  local both = compose(adder(i), adder(1))
  total = both(total) - i
  i = i + 1
end
print(total)
