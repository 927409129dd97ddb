// Arrays: quicksort, on numbers from a linear congruential generator.
class Sorting {
    public static void main(String[] args) {
        System.out.println(new Sorter().run(600000));
    }
}

class Sorter {
    int[] items;

    public int run(int count) {
        int seed = 1;
        int i = 0;
        items = new int[count];
        while (i < items.length) {
            seed = seed * 1103515245 + 12345;
            items[i] = seed / 65536 % 30000;
            i = i + 1;
        }
        return this.sort(0, count - 1) + items[count / 3];
    }

    // Gives the number of swaps.
    public int sort(int low, int high) {
        int swaps = 0;
        if (low < high) {
            int pivot = items[(low + high) / 2];
            int i = low;
            int j = high;
            while (i <= j) {
                while (items[i] < pivot) i = i + 1;
                while (items[j] > pivot) j = j - 1;
                if (i <= j) {
                    int item = items[i];
                    items[i] = items[j];
                    items[j] = item;
                    swaps = swaps + 1;
                    i = i + 1;
                    j = j - 1;
                }
            }
            swaps = swaps + this.sort(low, j) + this.sort(i, high);
        }
        return swaps;
    }
}
