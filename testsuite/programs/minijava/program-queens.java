// Counts the ways to place queens on a board, by backtracking.
class Main {
    public static void main(String[] args) {
        int size = 4;
        while (size <= 7) {
            System.out.println(new Queens().solve(size));
            size = size + 1;
        }
    }
}

class Queens {
    int size;
    boolean[] columns;
    boolean[] rising;
    boolean[] falling;

    public int solve(int n) {
        size = n;
        columns = new boolean[n];
        rising = new boolean[2 * n];
        falling = new boolean[2 * n];
        return this.place(0);
    }

    public boolean isFree(int row, int column) {
        return !columns[column] && !rising[row + column] && !falling[row - column + size];
    }

    public int mark(int row, int column, boolean taken) {
        columns[column] = taken;
        rising[row + column] = taken;
        falling[row - column + size] = taken;
        return 0;
    }

    public int place(int row) {
        int ways = 0;
        int column = 0;
        if (row == size) ways = 1;
        else while (column < size) {
            if (this.isFree(row, column))
                ways = ways + this.mark(row, column, true) + this.place(row + 1) + this.mark(row, column, false);
            column = column + 1;
        }
        return ways;
    }
}
