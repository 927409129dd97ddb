class Main {
    public static void main(String[] args) {
        System.out.println(1 + true);
        System.out.println(1 && true);
        System.out.println(!1);
        System.out.println(-true);
    }
}
