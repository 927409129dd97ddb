class Main {
    public static void main(String[] args) {
        System.out.println(new Square().area(3));
    }
}

class Shape {
    int[] sides;

    public int area(int n) {
        return 0;
    }
}

class Square extends Shape {
    public int area(int n) {
        return n * n;
    }
}
