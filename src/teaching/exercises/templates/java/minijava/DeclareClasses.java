import java.util.List;

/** The first step of identification: enters every class, with its parent, fields and methods. */
public final class DeclareClasses extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;
    private ClassSymbol current;

    public DeclareClasses(SymbolTable symbols, Reporter reporter) {
        this.symbols = symbols;
        this.reporter = reporter;
    }

    /** All the names come first, since a class may extend one that is declared later. */
    public void declareAll(List<AstNode> classes) {
        for (AstNode node : classes) {
            requireNew(symbols.addClass(node.name()), node);
        }
        for (AstNode node : classes) {
            current = symbols.classNamed(node.name());
            node.childrenAccept(this, null);
        }
    }

    @Override
    public Object visit(ASTExtends node, Object data) {
        if (!current.setParent(symbols.classNamed(node.name()))) {
            reporter.error("E0103", node, "`" + current.type() + "` is its own ancestor");
        }
        return null;
    }

    @Override
    public Object visit(ASTFieldDeclaration node, Object data) {
        requireNew(current.addField(node.name(), node.declaredType()), node);
        return null;
    }

    @Override
    public Object visit(ASTMethodDeclaration node, Object data) {
        List<Type> parameters = node.children().stream()
                .filter(child -> child instanceof ASTParameter)
                .map(AstNode::declaredType)
                .toList();
        var method = new MethodSymbol(current, node.name(), parameters, node.declaredType());
        symbols.bind(node, method);
        requireNew(current.addMethod(method), node);
        return null;
    }

    private void requireNew(boolean isNew, AstNode node) {
        if (!isNew) {
            reporter.error("E0102", node, "`" + node.name() + "` is declared twice");
        }
    }
}
