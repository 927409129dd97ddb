// A field is found by the class of the method, and a method by the class of the object.
class Main {
    public static void main(String[] args) {
        Dog dog = new Dog();
        Animal animal = dog;
        System.out.println(dog.setBoth(3, 4));
        System.out.println(animal.legs());
        System.out.println(dog.ownLegs());
        System.out.println(animal.sound());
        System.out.println(animal.twice());
        System.out.println(new Animal().twice());
        System.out.println(dog.self().ownLegs());
        System.out.println(animal == dog);
    }
}

class Dog extends Animal {
    int legs;

    public int setBoth(int inherited, int own) { legs = own; return this.setLegs(inherited); }
    public int ownLegs() { return legs; }
    public int sound() { return 2; }
    public Dog self() { return this; }
}

class Animal {
    int legs;

    public int setLegs(int count) { legs = count; return legs; }
    public int legs() { return legs; }
    public int sound() { return 1; }
    public int twice() { return 2 * this.sound(); }
    public Animal self() { return this; }
}
