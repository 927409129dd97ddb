class Main {
    public static void main(String[] args) {
        Othre x = new Othre();
        System.out.println(x.m());
    }
}

class A { public int m(int n) { return n; } }
class B extends A { public int own() { return 1; } }
class Other { }
