/** Builds the symbol table, and binds each name to its symbol. */
public final class Identify extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;

    public Identify(SymbolTable symbols, Reporter reporter) {
        this.symbols = symbols;
        this.reporter = reporter;
    }

    // For a node with no method here, ParserDefaultVisitor visits the children.

    /** If a name is declared twice, it takes the later type. */
    @Override
    public Object visit(ASTVarDeclaration node, Object data) {
        if (symbols.lookup(node.name()) != null) {
            reporter.warning("W0102", node, "`" + node.name() + "` is declared again");
        }
        symbols.declare(node.name(), node.declaredType());
        return null;
    }

    @Override
    public Object visit(ASTReadStatement node, Object data) {
        return bind(node);
    }

    @Override
    public Object visit(ASTWriteStatement node, Object data) {
        return bind(node);
    }

    @Override
    public Object visit(ASTId node, Object data) {
        return bind(node);
    }

    /** An undeclared name enters the table as an int, so it is reported only once. */
    private Symbol bind(AstNode node) {
        String name = node.name();
        Symbol symbol = symbols.lookup(name);
        if (symbol == null) {
            String classic = "TPL Identification: " + name + " not declared.";
            reporter.warning("W0101", node, "`" + name + "` is not declared", classic);
            symbol = symbols.declare(name, Type.INT);
        }
        symbols.bind(node, symbol);
        return symbol;
    }
}
