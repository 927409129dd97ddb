import java.util.List;

/** Finds the type of every expression, and reports type errors. */
public final class Typecheck extends ParserDefaultVisitor {
    private final SymbolTable symbols;
    private final Reporter reporter;
    private MethodSymbol method;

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

    @Override
    public Type visit(ASTClassDeclaration node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTExtends node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTFieldDeclaration node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTParameter node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTBlock node, Object data) {
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTMethodDeclaration node, Object data) {
        method = symbols.methodOf(node);
        ClassSymbol parent = method.owner().parent();
        MethodSymbol inherited = parent == null ? null : parent.findMethod(method.name());
        if (inherited != null && !inherited.parameters().equals(method.parameters())) {
            report(node, "the parameters differ from those of the inherited method");
        } else if (inherited != null && !fits(method.result(), inherited.result())) {
            report(node, "the result does not fit that of the inherited method");
        }
        return checkChildren(node);
    }

    @Override
    public Type visit(ASTLocalDeclaration node, Object data) {
        node.children().forEach(value -> expect(value, node.declaredType()));
        return Type.NONE;
    }

    @Override
    public Type visit(ASTAssignStatement node, Object data) {
        expect(node.child(1), check(node.child(0)));
        return Type.NONE;
    }

    @Override
    public Type visit(ASTReturnStatement node, Object data) {
        expect(node.child(0), method.result());
        return Type.NONE;
    }

    @Override
    public Type visit(ASTIfStatement node, Object data) {
        return guarded(node);
    }

    @Override
    public Type visit(ASTWhileStatement node, Object data) {
        return guarded(node);
    }

    @Override
    public Type visit(ASTPrintStatement node, Object data) {
        Type found = check(node.child(0));
        if (!fits(found, Type.INT) && !fits(found, Type.BOOL)) {
            report(node, "cannot print " + found);
        }
        return Type.NONE;
    }

    @Override
    public Type visit(ASTId node, Object data) {
        return symbols.typeOf(node);
    }

    @Override
    public Type visit(ASTThis node, Object data) {
        return symbols.typeOf(node);
    }

    @Override
    public Type visit(ASTIntConst node, Object data) {
        return Type.INT;
    }

    @Override
    public Type visit(ASTTrue node, Object data) {
        return Type.BOOL;
    }

    @Override
    public Type visit(ASTFalse node, Object data) {
        return Type.BOOL;
    }

    @Override
    public Type visit(ASTNewObject node, Object data) {
        return new Type(node.name());
    }

    @Override
    public Type visit(ASTNewArray node, Object data) {
        expect(node.child(0), Type.INT);
        return node.declaredType();
    }

    @Override
    public Type visit(ASTArrayLength node, Object data) {
        itemOf(node.child(0));
        return Type.INT;
    }

    @Override
    public Type visit(ASTIndex node, Object data) {
        Type item = itemOf(node.child(0));
        expect(node.child(1), Type.INT);
        return item;
    }

    @Override
    public Type visit(ASTMethodCall node, Object data) {
        Type receiver = check(node.child(0));
        ClassSymbol owner = symbols.classOf(receiver);
        MethodSymbol called = owner == null ? null : owner.findMethod(node.name());
        List<AstNode> arguments = node.children().subList(1, node.jjtGetNumChildren());
        if (called == null || called.parameters().size() != arguments.size()) {
            if (!receiver.equals(Type.ANY)) {
                report(node, receiver + " has no method that fits this call");
            }
            arguments.forEach(this::check);
            return Type.ANY;
        }
        for (int index = 0; index < arguments.size(); index++) {
            expect(arguments.get(index), called.parameters().get(index));
        }
        return called.result();
    }

    @Override
    public Type visit(ASTEQ node, Object data) {
        return equality(node);
    }

    @Override
    public Type visit(ASTNE node, Object data) {
        return equality(node);
    }

    @Override
    public Type visit(ASTOr node, Object data) {
        return operator(node, Type.BOOL, Type.BOOL);
    }

    @Override
    public Type visit(ASTAnd node, Object data) {
        return operator(node, Type.BOOL, Type.BOOL);
    }

    @Override
    public Type visit(ASTNot node, Object data) {
        return operator(node, Type.BOOL, Type.BOOL);
    }

    @Override
    public Type visit(ASTLT node, Object data) {
        return operator(node, Type.INT, Type.BOOL);
    }

    @Override
    public Type visit(ASTGT node, Object data) {
        return operator(node, Type.INT, Type.BOOL);
    }

    @Override
    public Type visit(ASTLE node, Object data) {
        return operator(node, Type.INT, Type.BOOL);
    }

    @Override
    public Type visit(ASTGE node, Object data) {
        return operator(node, Type.INT, Type.BOOL);
    }

    @Override
    public Type visit(ASTAdd node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    @Override
    public Type visit(ASTSubtract node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    @Override
    public Type visit(ASTMul node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    @Override
    public Type visit(ASTDiv node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    @Override
    public Type visit(ASTMod node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    @Override
    public Type visit(ASTNegate node, Object data) {
        return operator(node, Type.INT, Type.INT);
    }

    private Type guarded(AstNode node) {
        expect(node.child(0), Type.BOOL);
        node.children().stream().skip(1).forEach(this::check);
        return Type.NONE;
    }

    private Type operator(AstNode node, Type operands, Type result) {
        node.children().forEach(operand -> expect(operand, operands));
        return result;
    }

    private Type equality(AstNode node) {
        Type left = check(node.child(0));
        Type right = check(node.child(1));
        if (!fits(left, right) && !fits(right, left)) {
            report(node, "cannot compare " + left + " with " + right);
        }
        return Type.BOOL;
    }

    private Type itemOf(AstNode array) {
        Type found = check(array);
        if (!found.isArray() && !found.equals(Type.ANY)) {
            report(array, found + " is not an array");
        }
        return found.isArray() ? found.itemType() : Type.ANY;
    }

    private void expect(AstNode node, Type wanted) {
        Type found = check(node);
        if (!fits(found, wanted)) {
            report(node, "expected " + wanted + ", found " + found);
        }
    }

    private boolean fits(Type found, Type wanted) {
        for (ClassSymbol above = symbols.classOf(found); above != null; above = above.parent()) {
            if (above.type().equals(wanted)) {
                return true;
            }
        }
        return found.equals(wanted) || found.equals(Type.ANY) || wanted.equals(Type.ANY);
    }
}
