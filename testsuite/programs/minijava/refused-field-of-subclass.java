class Main {
    public static void main(String[] args) {
    }
}

class A { public int m() { return n; } }
class B extends A { int n; }
