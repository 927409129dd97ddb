/** The flag --types: a dump in which each line ends with the node's type. */
public final class DumpTypes extends Dump {
    private final TypeTable types;

    public DumpTypes(TypeTable types) {
        this.types = types;
    }

    @Override
    protected Object show(AstNode node, String line) {
        return super.show(node, line + " : " + types.typeOf(node));
    }
}
