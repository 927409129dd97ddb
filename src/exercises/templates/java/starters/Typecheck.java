/** Finds the type of every node, from the leaves up. Each visit method returns its node's type. */
public final class Typecheck extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final TypeTable types;
    private final Reporter reporter;

    public Typecheck(SymbolTable symbols, TypeTable types, Reporter reporter) {
        this.symbols = symbols;
        this.types = types;
        this.reporter = reporter;
    }

    /** Visits a node, and records its type. Call this for each child, and not jjtAccept. */
    public Type check(AstNode node) {
        Type type = (Type) node.jjtAccept(this, null);
        types.set(node, type);
        return type;
    }

    /** Reports a type error. Give it the code and the message that README.md has. */
    private void report(String code, AstNode node, String message) {
        reporter.error(code, node, message, "TPL Typechecker: " + message);
    }

    /** Every node that has no method of its own comes here. */
    @Override
    public Type defaultVisit(SimpleNode node, Object data) {
        throw Unfinished.noRule("typecheck", node);
    }

    @Override
    public Type visit(ASTCompilationUnit node, Object data) {
        node.children().forEach(this::check);
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTVarDeclaration node, Object data) {
        return Type.DECLARATION;
    }

    // Your methods go here. `passlab test` names the next one to write.
}
