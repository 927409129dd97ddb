class Main {
    public static void main(String[] args) {
    }
}

class A extends B { }
class B extends C { }
class C extends A { }
