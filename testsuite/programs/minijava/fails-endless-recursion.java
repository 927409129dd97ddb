class Main {
    public static void main(String[] args) {
        System.out.println(new Log().fail());
    }
}

class Log {
    Log none;
    int[] missing;

    public int say(int n) { System.out.println(n); return n; }
    public int fail() { int n = this.fail(); return 0; }
}
