// Java refuses this. Here it is a warning, and each turn of the loop has a fresh local.
class Main {
    public static void main(String[] args) {
        int turn = 0;
        while (turn < 2) {
            int n;
            boolean b;
            System.out.println(n);
            System.out.println(b);
            n = 5;
            turn = turn + 1;
        }
    }
}
