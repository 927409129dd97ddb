/** A type, known by its name: int, boolean, int[], boolean[] or a class. Compare with equals. */
public record Type(String name) {
    public static final Type INT = new Type("int");
    public static final Type BOOL = new Type("boolean");
    /** The type of a statement or a declaration. */
    public static final Type NONE = new Type("no value");
    /** For an expression whose type is not known, because of an error that has been reported. */
    public static final Type ANY = new Type("any type");

    public static Type arrayOf(Type item) {
        return new Type(item.name + "[]");
    }

    public boolean isArray() {
        return name.endsWith("[]");
    }

    /** The type of an array's items. */
    public Type itemType() {
        return new Type(name.replace("[]", ""));
    }

    @Override
    public String toString() {
        return name;
    }
}
