// Differentiates x * x * x + 5 * x again and again, and evaluates each result at 3.
class Main {
    public static void main(String[] args) {
        Term x = new Variable();
        Term term = x.times(x).times(x).plus(new Number().of(5).times(x));
        int order = 0;
        while (order <= 4) {
            System.out.println(term.at(3));
            System.out.println(term.size());
            term = term.derivative();
            order = order + 1;
        }
    }
}

class Term {
    public int at(int x) { return 0; }
    public int size() { return 1; }
    public boolean isZero() { return false; }
    public Term derivative() { return new Number().of(0); }

    public Term plus(Term other) {
        Term sum;
        if (this.isZero()) sum = other;
        else if (other.isZero()) sum = this;
        else sum = new Sum().of(this, other);
        return sum;
    }

    public Term times(Term other) {
        Term product = new Number().of(0);
        if (!this.isZero() && !other.isZero()) product = new Product().of(this, other);
        return product;
    }
}

class Number extends Term {
    int value;

    public Number of(int given) { value = given; return this; }
    public int at(int x) { return value; }
    public boolean isZero() { return value == 0; }
}

class Variable extends Term {
    public int at(int x) { return x; }
    public Number derivative() { return new Number().of(1); }
}

class Pair extends Term {
    Term left;
    Term right;

    public Pair of(Term a, Term b) { left = a; right = b; return this; }
    public int size() { return 1 + left.size() + right.size(); }
}

class Sum extends Pair {
    public int at(int x) { return left.at(x) + right.at(x); }
    public Term derivative() { return left.derivative().plus(right.derivative()); }
}

class Product extends Pair {
    public int at(int x) { return left.at(x) * right.at(x); }

    public Term derivative() {
        return left.derivative().times(right).plus(left.times(right.derivative()));
    }
}
