/** The type of a variable, or of a node. */
public enum Type {
    INT("int"),
    BOOL("bool"),
    DECLARATION("dec"),
    STATEMENT("stm");

    private final String text;

    Type(String text) {
        this.text = text;
    }

    /** The type as messages and --types write it. */
    @Override
    public String toString() {
        return text;
    }
}
