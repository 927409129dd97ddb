class Main {
    public static void main(String[] args) {
        System.out.println((new int[2])[-1]);
    }
}
