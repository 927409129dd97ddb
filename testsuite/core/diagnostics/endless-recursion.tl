def down(n)
  return down(n - 1);
end
down(0);
