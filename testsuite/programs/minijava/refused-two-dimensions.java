class Main {
    public static void main(String[] args) {
        int n = new int[2][1];
    }
}
