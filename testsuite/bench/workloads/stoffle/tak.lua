-- Twin of tak.sfe.
local function tak(x, y, z)
  if y < x then
    return tak(tak(x - 1.0, y, z), tak(y - 1.0, z, x), tak(z - 1.0, x, y))
  end
  return z
end
print(tak(27.0, 18.0, 9.0))
