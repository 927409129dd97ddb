class Main {
    public static void main(String[] args) {
    }
}

class A { public B m() { return new B(); } }
class B extends A { public A m() { return this; } }
