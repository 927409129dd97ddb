// People stand in a ring, which is a cycle of objects. Every third one leaves.
class Main {
    public static void main(String[] args) {
        System.out.println(new Ring().survivor(7, 3));
    }
}

class Person {
    int number;
    Person before;
    Person after;

    public Person alone(int given) { number = given; before = this; after = this; return this; }
    public int number() { return number; }
    public Person after() { return after; }
    public Person setBefore(Person other) { before = other; return this; }
    public Person setAfter(Person other) { after = other; return this; }

    // Puts a newcomer just before this person.
    public Person admit(Person newcomer) {
        newcomer = newcomer.setAfter(this).setBefore(before.setAfter(newcomer));
        before = newcomer;
        return this;
    }

    // Gives the person who is next.
    public Person leave() {
        System.out.println(number);
        return after.setBefore(before.setAfter(after));
    }
}

class Ring {
    public int survivor(int people, int step) {
        Person current = new Person().alone(1);
        int number = 2;
        while (number <= people) {
            current = current.admit(new Person().alone(number));
            number = number + 1;
        }
        while (current.after() != current) {
            int count = 1;
            while (count < step) {
                current = current.after();
                count = count + 1;
            }
            current = current.leave();
        }
        return current.number();
    }
}
