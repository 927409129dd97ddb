class Main {
    public static void main(String[] args) {
        System.out.println(new A().m(1, 2));
    }
}

class A { public int m(int n) { return n; } }
class B extends A { public int own() { return 1; } }
class Other { }
