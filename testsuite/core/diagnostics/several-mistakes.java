class Main {
    public static void main(String[] args) {
        Shape shape = new Sqare();
        int total = shape.aera() + sum;
        System.out.println(shape.scale(true));
        System.out.println(sum + shape.side());
    }
}

class Shape {
    public int area() { return 0; }
    public int scale(int factor) { return factor; }
}

class Square extends Shape {
    int side;

    public int side() { return side; }
    public boolean area() { return side * side; }
    public Circle round(Circle other) { return other.copy(); }
}
