class Main {
    public static void main(String[] args) {
        int length;
        System.out.println(length + new Link().length());
    }
}

class Link {
    Link next;

    public int length() { return 1 + next.length(); }
}
