class Main {
    public static void main(String[] args) {
    }
}

class A extends A { }
