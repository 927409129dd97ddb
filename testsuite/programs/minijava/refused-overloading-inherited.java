class Main {
    public static void main(String[] args) {
    }
}

class A { public int m(int n) { return n; } }
class B extends A { public int own() { return 1; } }
class Other { }
class C extends B { public int m(boolean b) { return 0; } }
