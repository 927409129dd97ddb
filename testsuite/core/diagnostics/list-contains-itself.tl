a = [];
a = a + a;
println(a);
