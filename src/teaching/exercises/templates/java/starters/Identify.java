/** Builds the symbol table, and binds each name to its symbol. */
public final class Identify extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;

    public Identify(SymbolTable symbols, Reporter reporter) {
        this.symbols = symbols;
        this.reporter = reporter;
    }

    /** Every node that has no method of its own comes here. */
    @Override
    public Object defaultVisit(SimpleNode node, Object data) {
        throw Unfinished.noRule("identify", node);
    }

    @Override
    public Object visit(ASTCompilationUnit node, Object data) {
        return node.childrenAccept(this, data);
    }

    /** This does not yet warn about a name that is declared again. */
    @Override
    public Object visit(ASTVarDeclaration node, Object data) {
        symbols.declare(node.name(), node.declaredType());
        return null;
    }

    // Your methods go here. `passlab test` names the next one to write.
}
