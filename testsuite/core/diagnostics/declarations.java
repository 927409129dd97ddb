class Main {
    public static void main(String[] args) {
        int n = 1;
        { boolean n = true; }
    }
}

class Egg extends Hen { }

class Hen extends Egg {
    public int lay(int eggs) { return eggs; }
    public int lay(boolean golden) { return 1; }
}
