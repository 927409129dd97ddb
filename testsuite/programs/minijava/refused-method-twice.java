class Main {
    public static void main(String[] args) {
    }
}

class A {
    public int m() { return 1; }
    public int m() { return 2; }
}
