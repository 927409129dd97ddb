class Main {
    public static void main(String[] args) {
        System.out.println(new Box().count());
        System.out.println(new Box().flag());
        System.out.println(new Box().bothNull());
    }
}

class Box {
    int count;
    boolean flag;
    Box next;
    Box other;

    public int count() { return count; }
    public boolean flag() { return flag; }
    public boolean bothNull() { return next == other && next != this; }
}
