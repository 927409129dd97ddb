class Main {
    public static void main(String[] args) {
    }
}

class A { public int m(int n) { int n = 1; return n; } }
