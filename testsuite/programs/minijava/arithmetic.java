// Precedence, grouping, division and wrapping are those of Java.
class Main {
    public static void main(String[] args) {
        System.out.println(2 + 3 * 4 - 10 / 3);
        System.out.println(10 - 4 - 3);
        System.out.println(-7 / 2);
        System.out.println(-7 % 3);
        System.out.println(7 % -3);
        System.out.println(2147483647 + 1);
        System.out.println(-2147483648 / -1);
        System.out.println(-2147483648 % -1);
        System.out.println(- -5);
        System.out.println(46341 * 46341);
        System.out.println(1 < 2 == 3 >= 4);
        System.out.println(true || false && false);
        System.out.println(!true != !false);
    }
}
