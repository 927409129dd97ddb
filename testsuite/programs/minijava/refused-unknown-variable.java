class Main {
    public static void main(String[] args) {
        int count = 1;
        cuont = cuont + 1;
    }
}
