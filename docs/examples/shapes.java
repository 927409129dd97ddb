class Shapes {
    public static void main(String[] args) {
        Shape shape = new Square().init(3);
        System.out.println(shape.twice());
    }
}

class Shape {
    int size;

    public Shape init(int given) {
        size = given;
        return this;
    }

    public int area() { return 0; }

    public int twice() { return 2 * this.area(); }
}

class Square extends Shape {
    public int area() { return size * size; }
}
