// Strings: reverse one a letter at a time, and count its vowels.
text = "the quick brown fox jumps over the lazy dog";
vowels = 0;
for turn = 1 to 30000 do
  reversed = "";
  for i = 0 to size(text) - 1 do
    letter = text[i];
    reversed = letter + reversed;
    if letter == "a" || letter == "e" || letter == "o" do
      vowels = vowels + 1;
    end
  end
  text = reversed;
end
println(text);
println(vowels);
