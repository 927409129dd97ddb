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

//#for typecheck
    // Your methods go here. `passlab test` names the next one to write.
//#for extend
    // Statements.

    @Override
    public Type visit(ASTSkipStatement node, Object data) {
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTReadStatement node, Object data) {
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTWriteStatement node, Object data) {
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTStatementBlock node, Object data) {
        node.children().forEach(this::check);
        return Type.STATEMENT;
    }

    /** The value must have the type of the variable. */
    @Override
    public Type visit(ASTAssignStatement node, Object data) {
        Type wanted = check(node.child(0));
        if (check(node.child(1)) != wanted) {
            report("E0203", node, "assign of non-" + wanted + " exp to " + wanted + " var.");
        }
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTIfStatement node, Object data) {
        node.children().forEach(this::check);
        requireBool("if", node.child(0));
        return Type.STATEMENT;
    }

    @Override
    public Type visit(ASTWhileStatement node, Object data) {
        node.children().forEach(this::check);
        requireBool("while", node.child(0));
        return Type.STATEMENT;
    }

    /** Reports a condition that has been checked, if it is not a bool. */
    private void requireBool(String keyword, AstNode condition) {
        if (types.typeOf(condition) != Type.BOOL) {
            report("E0204", condition, keyword + " statement condition non-bool");
        }
    }

    // Expressions.

    @Override
    public Type visit(ASTId node, Object data) {
        return symbols.symbolOf(node).type();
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
    public Type visit(ASTOr node, Object data) {
        return operator(node, Type.BOOL, Type.BOOL);
    }

    @Override
    public Type visit(ASTAnd node, Object data) {
        return operator(node, Type.BOOL, Type.BOOL);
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

    /** An operator keeps its result type after an error, so one mistake gets one message. */
    private Type operator(AstNode node, Type operands, Type result) {
        Type left = check(node.child(0));
        Type right = check(node.child(1));
        if (left != operands || right != operands) {
            report("E0201", node, node + " operand non-" + operands);
        }
        return result;
    }

    /** Two values can be compared if they have the same type. */
    private Type equality(AstNode node) {
        if (check(node.child(0)) != check(node.child(1))) {
            report("E0202", node, node + " operands differ in type");
        }
        return Type.BOOL;
    }
//#end
}
