/** A pass has left some of its work undone. The fault is the compiler's, not the program's. */
public final class Unfinished extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient AstNode node;

    public Unfinished(AstNode node, String message) {
        super(message);
        this.node = node;
    }

    /** For a node that has no visit method in a pass. */
    public static Unfinished noRule(String pass, SimpleNode node) {
        String message = "the pass `" + pass + "` has no rule for " + node + " yet\n"
                + "help: write its method `visit(AST" + node + " node, Object data)`";
        return new Unfinished((AstNode) node, message);
    }

    public AstNode node() {
        return node;
    }
}
