class Main {
    public static void main(String[] args) {
        int[] a = new int[1];
        a[0] = true;
    }
}
