// Nested lists: multiply two matrices.
def matrix(n, step)
  rows = [];
  for i = 0 to n - 1 do
    row = [0] * n;
    for j = 0 to n - 1 do
      row[j] = (i * step + j) % 7;
    end
    rows = rows + row;
  end
  return rows;
end
n = 200;
a = matrix(n, 2);
b = matrix(n, 3);
c = matrix(n, 0);
for i = 0 to n - 1 do
  for j = 0 to n - 1 do
    sum = 0;
    for k = 0 to n - 1 do
      sum = sum + a[i][k] * b[k][j];
    end
    c[i][j] = sum;
  end
end
println(c[17][99]);
