class Main {
    public static void main(String[] args) {
        int n = 1;
        { int n = 2; }
    }
}
