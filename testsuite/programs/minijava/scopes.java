// A local lives to the end of its block, and may hide a field.
class Main {
    public static void main(String[] args) {
        { int n = 1; System.out.println(n); }
        { boolean n = true; System.out.println(n); }
        System.out.println(new Scopes().run(5));
    }
}

class Scopes {
    int n;

    public int run(int args) {
        n = args;
        if (0 < n) {
            System.out.println(n);
            int n = 20;
            System.out.println(n);
        }
        return n;
    }
}
