class Main {
    public static void main(String[] args) {
        int args = 1;
    }
}
