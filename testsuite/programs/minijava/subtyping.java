// A subclass stands for its ancestor in an assignment, an argument and a result.
class Main {
    public static void main(String[] args) {
        A a = new C();
        System.out.println(a.name());
        System.out.println(new A().ask(new B()));
        System.out.println(new A().make().name());
    }
}

class A {
    public int name() { return 1; }
    public int ask(A other) { return other.name(); }
    public A make() { return new C(); }
}
class B extends A { public int name() { return 2; } }
class C extends B { }
