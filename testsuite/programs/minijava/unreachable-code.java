// Java refuses this. Here it is allowed.
class Main {
    public static void main(String[] args) {
        while (false) System.out.println(1);
        System.out.println(2);
    }
}
