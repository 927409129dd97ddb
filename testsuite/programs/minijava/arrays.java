// Items start as 0 or false, and an array is shared by all who hold it.
class Main {
    public static void main(String[] args) {
        int[] a = new int[3];
        int[] b = a;
        boolean[] flags = new boolean[2];
        b[1] = 7;
        flags[0] = a[1] == 7;
        System.out.println(a[0]);
        System.out.println(a[1]);
        System.out.println(a.length);
        System.out.println(flags[0]);
        System.out.println(flags[1]);
        System.out.println(a == b);
        System.out.println(a == new int[3]);
        System.out.println(new int[0].length);
        System.out.println((new int[2])[1]);
    }
}
