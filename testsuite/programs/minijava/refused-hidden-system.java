class Main {
    public static void main(String[] args) {
        int System = 1;
        System.out.println(System);
    }
}
