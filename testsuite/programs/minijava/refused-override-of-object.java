class Main {
    public static void main(String[] args) {
    }
}

class A { public int toString() { return 1; } }
