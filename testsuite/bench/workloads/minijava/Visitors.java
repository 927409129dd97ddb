// Dynamic dispatch: two visitors go over one expression tree, again and again.
class Visitors {
    public static void main(String[] args) {
        System.out.println(new Driver().run(12, 200));
    }
}

class Driver {
    public Expression build(int depth) {
        Expression result;
        if (depth == 0) result = new Constant().init(3);
        else if (depth % 3 == 0) result = new Product().init(this.build(depth - 1), this.build(depth - 1));
        else result = new Sum().init(this.build(depth - 1), new Sum().init(this.build(depth - 1), new Constant().init(depth)));
        return result;
    }

    public int run(int depth, int turns) {
        Expression tree = this.build(depth);
        int total = 0;
        while (0 < turns) {
            total = total * 31 + tree.accept(new Evaluator()) + tree.accept(new Visitor());
            turns = turns - 1;
        }
        return total;
    }
}

class Expression {
    public int accept(Visitor visitor) { return 0; }
}

class Constant extends Expression {
    int value;

    public Expression init(int given) { value = given; return this; }
    public int value() { return value; }
    public int accept(Visitor visitor) { return visitor.visitConstant(this); }
}

class Operation extends Expression {
    Expression left;
    Expression right;

    public Expression init(Expression a, Expression b) { left = a; right = b; return this; }
    public Expression left() { return left; }
    public Expression right() { return right; }
}

class Sum extends Operation {
    public int accept(Visitor visitor) { return visitor.visitSum(this); }
}

class Product extends Operation {
    public int accept(Visitor visitor) { return visitor.visitProduct(this); }
}

// It counts the leaves.
class Visitor {
    public int visitConstant(Constant node) { return 1; }
    public int visitSum(Sum node) { return node.left().accept(this) + node.right().accept(this); }
    public int visitProduct(Product node) { return node.left().accept(this) + node.right().accept(this); }
}

class Evaluator extends Visitor {
    public int visitConstant(Constant node) { return node.value(); }
    public int visitProduct(Product node) { return node.left().accept(this) * node.right().accept(this); }
}
