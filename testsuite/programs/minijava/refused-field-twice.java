class Main {
    public static void main(String[] args) {
    }
}

class A { int n; boolean n; }
