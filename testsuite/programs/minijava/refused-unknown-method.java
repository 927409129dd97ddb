class Main {
    public static void main(String[] args) {
        A a = new B();
        System.out.println(a.own());
    }
}

class A { public int m(int n) { return n; } }
class B extends A { public int own() { return 1; } }
class Other { }
