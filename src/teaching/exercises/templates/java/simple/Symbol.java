/** A variable. */
public record Symbol(String name, Type type) {
    /** The value that it has before any assignment: an Integer or a Boolean. */
    public Object initialValue() {
        if (type == Type.BOOL) {
            return false;
        }
        return 0;
    }
}
