class Main {
    public static void main(String[] args) {
        n = 1;
        int n;
    }
}
