class Main {
    public static void main(String[] args) {
        Main m = this;
    }
}
