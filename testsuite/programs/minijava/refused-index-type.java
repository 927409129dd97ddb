class Main {
    public static void main(String[] args) {
        int n = 1;
        System.out.println((new int[1])[true]);
        System.out.println(n[0]);
    }
}
