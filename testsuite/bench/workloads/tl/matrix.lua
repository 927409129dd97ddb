-- Twin of matrix.tl.
local function matrix(n, step)
  local rows = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = ((i - 1) * step + j - 1) % 7 end
    rows[#rows + 1] = row
  end
  return rows
end
local n = 200
local a, b, c = matrix(n, 2), matrix(n, 3), matrix(n, 0)
for i = 1, n do
  for j = 1, n do
    local sum = 0
    for k = 1, n do sum = sum + a[i][k] * b[k][j] end
    c[i][j] = sum
  end
end
print(string.format("%.1f", c[18][100]))
