/** Finds the type of every expression, and reports type errors. */
public final class Typecheck extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;

    public Typecheck(SymbolTable symbols, Reporter reporter) {
        this.symbols = symbols;
        this.reporter = reporter;
    }

    /** Visits a node, and gives its type. A statement or a declaration has Type.NONE. */
    public Type check(AstNode node) {
        return (Type) node.jjtAccept(this, null);
    }

    /** Checks all the children of a statement or a declaration. */
    private Type checkChildren(AstNode node) {
        node.children().forEach(this::check);
        return Type.NONE;
    }

    /** Reports a type error on the line where a node starts. The words are yours to choose. */
    private void report(AstNode node, String message) {
        reporter.error("E0200", node, message);
    }

    /** Every node that has no method of its own comes here. */
    @Override
    public Type defaultVisit(SimpleNode node, Object data) {
        throw Unfinished.noRule("typecheck", node);
    }

    @Override
    public Type visit(ASTCompilationUnit node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTMainClass node, Object data) {
        return checkChildren(node);
    }

    // Your methods go here. `passlab test` names the next one to write.
}
