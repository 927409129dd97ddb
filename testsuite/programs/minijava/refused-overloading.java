class Main {
    public static void main(String[] args) {
        System.out.println(new A().m(true));
    }
}

class A {
    public int m(int n) { return n; }
    public int m(boolean b) { return 0; }
}
