// Operands and arguments go from left to right, and && and || stop early.
class Main {
    public static void main(String[] args) {
        Log log = new Log();
        int[] items = new int[3];
        System.out.println(log.say(1) - log.say(2));
        System.out.println(log.self(3).sum(log.say(4), log.say(5)));
        System.out.println(log.no(6) && log.no(7));
        System.out.println(!log.no(8) || log.no(9));
        items[log.say(2)] = log.say(10);
        System.out.println(log.late());
    }
}

class Log {
    int last;

    public int say(int n) { System.out.println(n); last = n; return n; }
    public Log self(int n) { n = this.say(n); return this; }
    public boolean no(int n) { return this.say(n) < 0; }
    public int sum(int a, int b) { return a + b; }
    public int late() { return last + this.say(1); }
}
