import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds what each name in a class means. It reports names that are unknown or declared twice. */
public final class Identify extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;
    /** The class that is being visited, or null in main. */
    private ClassSymbol current;
    /** The parameters and locals that can be seen here. */
    private Map<String, Type> locals = new HashMap<>();

    public Identify(SymbolTable symbols, Reporter reporter) {
        this.symbols = symbols;
        this.reporter = reporter;
    }

    /** A class or a member may be used above its declaration, so all are declared first. */
    @Override
    public Object visit(ASTCompilationUnit node, Object data) {
        List<AstNode> classes = node.children();
        new DeclareClasses(symbols, reporter).declareAll(classes);
        return node.childrenAccept(this, data);
    }

    @Override
    public Object visit(ASTClassDeclaration node, Object data) {
        current = symbols.classNamed(node.name());
        return node.childrenAccept(this, data);
    }

    @Override
    public Object visit(ASTExtends node, Object data) {
        return requireKnown(node, new Type(node.name()));
    }

    @Override
    public Object visit(ASTFieldDeclaration node, Object data) {
        return requireKnown(node, node.declaredType());
    }

    @Override
    public Object visit(ASTMethodDeclaration node, Object data) {
        requireKnown(node, node.declaredType());
        return visitScope(node);
    }

    @Override
    public Object visit(ASTBlock node, Object data) {
        return visitScope(node);
    }

    @Override
    public Object visit(ASTParameter node, Object data) {
        return declareLocal(node);
    }

    @Override
    public Object visit(ASTLocalDeclaration node, Object data) {
        return declareLocal(node);
    }

    @Override
    public Object visit(ASTNewObject node, Object data) {
        return requireKnown(node, new Type(node.name()));
    }

    @Override
    public Object visit(ASTThis node, Object data) {
        if (current == null) {
            reporter.error("E0101", node, "main cannot use `this`");
        } else {
            symbols.bind(node, current.type());
        }
        return null;
    }

    /** A name means a local or a parameter if there is one, and otherwise a field. */
    @Override
    public Object visit(ASTId node, Object data) {
        Type type = locals.get(node.name());
        if (type == null && current != null) {
            type = current.findField(node.name());
        }
        if (type == null) {
            reporter.error("E0101", node, "`" + node.name() + "` is not declared");
        } else {
            symbols.bind(node, type);
        }
        return null;
    }

    /** What is declared inside a node is forgotten at its end. */
    private Object visitScope(AstNode node) {
        Map<String, Type> outer = locals;
        locals = new HashMap<>(outer);
        node.childrenAccept(this, null);
        locals = outer;
        return null;
    }

    /** A local may hide a field, but not a parameter or another local. */
    private Object declareLocal(AstNode node) {
        requireKnown(node, node.declaredType());
        if (locals.put(node.name(), node.declaredType()) != null) {
            reporter.error("E0102", node, "`" + node.name() + "` is declared twice");
        }
        return node.childrenAccept(this, null);
    }

    private Object requireKnown(AstNode node, Type type) {
        boolean isBuiltIn = type.equals(Type.INT) || type.equals(Type.BOOL) || type.isArray();
        if (!isBuiltIn && symbols.classOf(type) == null) {
            reporter.error("E0101", node, "there is no class `" + type + "`");
        }
        return null;
    }
}
