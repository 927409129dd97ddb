import java.util.List;

class Main {
    public static void main(String[] args) {
        for (int i = 0; i < 3; i++) { System.out.println(i); }
        int n = 010;
        n++;
        n += 2;
        System.out.println("hello");
        System.out.print(n);
        Box box = null;
        box.fill(1);
        n = n < 1 ? 2 : 3;
        int[] items = {1, 2};
        Box[] boxes;
        n = (int) n;
    }
}

class Box {
    private int size;
    int limit = 10;

    public Box(int size) { this.size = size; }

    public void clear() { size = 0; return; }

    int fill(int n) {
        if (n < 0) return 0;
        this.size = n;
        return fill(n - 1);
    }
}
