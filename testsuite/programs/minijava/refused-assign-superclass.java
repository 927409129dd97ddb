class Main {
    public static void main(String[] args) {
        B b = new A();
    }
}

class A { public int m(int n) { return n; } }
class B extends A { public int own() { return 1; } }
class Other { }
