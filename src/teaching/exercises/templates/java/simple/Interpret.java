/** Runs the tree on an operand stack. An expression pushes one value, and its parent pops it. */
public final class Interpret extends ParserDefaultVisitor {
    private final Machine machine;

    public Interpret(Machine machine) {
        this.machine = machine;
    }

    /** Runs a node. */
    public void execute(AstNode node) {
        node.jjtAccept(this, null);
    }

    /** Pushes the value of an expression. Its visit method can end with: return push(value); */
    private Object push(Object value) {
        machine.push(value);
        return null;
    }

    /** Every node that has no method of its own comes here. */
    @Override
    public Object defaultVisit(SimpleNode node, Object data) {
        throw Unfinished.noRule("interpret", node);
    }

    @Override
    public Object visit(ASTCompilationUnit node, Object data) {
        node.children().forEach(this::execute);
        return null;
    }

    /** The machine gives each variable its first value. */
    @Override
    public Object visit(ASTVarDeclaration node, Object data) {
        return null;
    }

//#for interpret
    // Your methods go here. `passlab test` names the next one to write.
//#for extend
    // Statements.

    @Override
    public Object visit(ASTSkipStatement node, Object data) {
        return null;
    }

    @Override
    public Object visit(ASTStatementBlock node, Object data) {
        node.children().forEach(this::execute);
        return null;
    }

    @Override
    public Object visit(ASTAssignStatement node, Object data) {
        machine.assign(node.child(0), valueOf(node.child(1)));
        return null;
    }

    @Override
    public Object visit(ASTIfStatement node, Object data) {
        if (boolOf(node.child(0))) {
            execute(node.child(1));
        } else if (node.jjtGetNumChildren() == 3) {
            execute(node.child(2));
        }
        return null;
    }

    @Override
    public Object visit(ASTWhileStatement node, Object data) {
        while (boolOf(node.child(0))) {
            execute(node.child(1));
        }
        return null;
    }

    @Override
    public Object visit(ASTWriteStatement node, Object data) {
        System.out.println(machine.load(node));
        return null;
    }

    @Override
    public Object visit(ASTReadStatement node, Object data) {
        String word = machine.readWord();
        if (word == null) {
            throw new RunError("E0303", node, "end of input");
        } else if (machine.typeOf(node) == Type.BOOL) {
            machine.assign(node, parseBool(node, word));
        } else {
            machine.assign(node, parseInt(node, word));
        }
        return null;
    }

    private static boolean parseBool(AstNode node, String word) {
        if (!word.matches("(?i)true|false")) {
            throw new RunError("E0303", node, "expected a boolean, found `" + word + "`");
        }
        return Boolean.parseBoolean(word);
    }

    private static int parseInt(AstNode node, String word) {
        try {
            return Integer.parseInt(word);
        } catch (NumberFormatException error) {
            throw new RunError("E0303", node, "expected an int, found `" + word + "`");
        }
    }

    // Expressions. Java too runs operands from left to right, and its ints wrap at 32 bits.

    @Override
    public Object visit(ASTId node, Object data) {
        return push(machine.load(node));
    }

    @Override
    public Object visit(ASTIntConst node, Object data) {
        return push(node.intValue());
    }

    @Override
    public Object visit(ASTTrue node, Object data) {
        return push(true);
    }

    @Override
    public Object visit(ASTFalse node, Object data) {
        return push(false);
    }

    /** The right operand runs only if the left is false. */
    @Override
    public Object visit(ASTOr node, Object data) {
        return push(boolOf(node.child(0)) || boolOf(node.child(1)));
    }

    /** The right operand runs only if the left is true. */
    @Override
    public Object visit(ASTAnd node, Object data) {
        return push(boolOf(node.child(0)) && boolOf(node.child(1)));
    }

    @Override
    public Object visit(ASTEQ node, Object data) {
        return push(areEqual(node));
    }

    @Override
    public Object visit(ASTNE node, Object data) {
        return push(!areEqual(node));
    }

    @Override
    public Object visit(ASTLT node, Object data) {
        return push(intOf(node.child(0)) < intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTGT node, Object data) {
        return push(intOf(node.child(0)) > intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTLE node, Object data) {
        return push(intOf(node.child(0)) <= intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTGE node, Object data) {
        return push(intOf(node.child(0)) >= intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTAdd node, Object data) {
        return push(intOf(node.child(0)) + intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTSubtract node, Object data) {
        return push(intOf(node.child(0)) - intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTMul node, Object data) {
        return push(intOf(node.child(0)) * intOf(node.child(1)));
    }

    @Override
    public Object visit(ASTDiv node, Object data) {
        int left = intOf(node.child(0));
        int right = intOf(node.child(1));
        if (right == 0) {
            throw new RunError("E0301", node, "division by zero");
        }
        return push(left / right);
    }

    /** The values are objects, so == would ask whether they are the same object. */
    private boolean areEqual(AstNode node) {
        Object left = valueOf(node.child(0));
        Object right = valueOf(node.child(1));
        if (left.getClass() != right.getClass()) {
            throw new RunError("E0302", node, "type mismatch: an int and a bool");
        }
        return left.equals(right);
    }

    // Each of these runs an expression, and pops the value that it has pushed.

    private Object valueOf(AstNode expression) {
        execute(expression);
        return machine.pop(expression);
    }

    private int intOf(AstNode expression) {
        execute(expression);
        return machine.popInt(expression);
    }

    private boolean boolOf(AstNode expression) {
        execute(expression);
        return machine.popBool(expression);
    }
//#end
}
