// Allocation: make linked lists and small arrays, add them up, and drop them.
class Allocation {
    public static void main(String[] args) {
        System.out.println(new Driver().run(2000, 1000));
    }
}

class Driver {
    public int run(int lists, int length) {
        int total = 0;
        while (0 < lists) {
            Link list = new Link();
            int i = 0;
            while (i < length) {
                list = new Link().init(i, list);
                i = i + 1;
            }
            int[] buckets = new int[8];
            while (0 < i) {
                buckets[i % 8] = buckets[i % 8] + list.item();
                list = list.next();
                i = i - 1;
            }
            total = total + buckets[lists % 8];
            lists = lists - 1;
        }
        return total;
    }
}

class Link {
    int item;
    Link next;

    public Link init(int value, Link rest) { item = value; next = rest; return this; }
    public int item() { return item; }
    public Link next() { return next; }
}
