/** Throw it to stop the running program with a run-time error. */
public final class RunError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String code;
    private final transient AstNode node;

    public RunError(String code, AstNode node, String message) {
        super(message);
        this.code = code;
        this.node = node;
    }

    public String code() {
        return code;
    }

    public AstNode node() {
        return node;
    }
}
