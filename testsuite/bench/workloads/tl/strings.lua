-- Twin of strings.tl.
local text, vowels, sub = "the quick brown fox jumps over the lazy dog", 0, string.sub
for turn = 1, 30000 do
  local reversed = ""
  for i = 1, #text do
    local letter = sub(text, i, i)
    reversed = letter .. reversed
    if letter == "a" or letter == "e" or letter == "o" then vowels = vowels + 1 end
  end
  text = reversed
end
print(text)
print(string.format("%.1f", vowels))
