// Fields and calls: fill a binary search tree, and look keys up in it.
class SearchTree {
    public static void main(String[] args) {
        System.out.println(new Driver().run(60000, 400000));
    }
}

class Driver {
    int seed;

    public int nextKey() {
        seed = (seed * 4099 + 77) % 262139;
        return seed;
    }

    public int run(int keys, int searches) {
        Tree tree = new Tree();
        int found = 0;
        while (0 < keys) {
            tree = tree.insert(this.nextKey());
            keys = keys - 1;
        }
        while (0 < searches) {
            if (tree.has(this.nextKey() / 2)) found = found + 1;
            searches = searches - 1;
        }
        return found * 100 + tree.height();
    }
}

// The empty tree.
class Tree {
    public Tree insert(int key) { return new Branch().init(key, this); }
    public boolean has(int key) { return false; }
    public int height() { return 0; }
}

class Branch extends Tree {
    int key;
    Tree left;
    Tree right;

    public Branch init(int first, Tree empty) {
        key = first;
        left = empty;
        right = empty;
        return this;
    }

    public Tree insert(int other) {
        if (other < key) left = left.insert(other);
        else if (key < other) right = right.insert(other);
        return this;
    }

    public boolean has(int other) {
        boolean found = true;
        if (other < key) found = left.has(other);
        else if (key < other) found = right.has(other);
        return found;
    }

    public int height() {
        int tallest = left.height();
        int other = right.height();
        if (tallest < other) tallest = other;
        return tallest + 1;
    }
}
