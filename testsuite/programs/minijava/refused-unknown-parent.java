class Main {
    public static void main(String[] args) {
        System.out.println(new A().inherited());
    }
}

class A extends Missing { }
