// An else belongs to the nearest if.
class Main {
    public static void main(String[] args) {
        if (1 < 2) if (2 < 1) System.out.println(1); else System.out.println(2);
        if (2 < 1) System.out.println(3);
        /* a comment */ while (new int[0].length > 0) { }
    }
}
