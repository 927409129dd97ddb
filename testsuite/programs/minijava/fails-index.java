class Main {
    public static void main(String[] args) {
        System.out.println(new Log().fail());
    }
}

class Log {
    Log none;
    int[] missing;

    public int say(int n) { System.out.println(n); return n; }
    public int fail() { int[] a = new int[2]; a[this.say(2)] = this.say(5); return 0; }
}
