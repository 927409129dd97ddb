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

    // Your methods go here. `passlab test` names the next one to write.
}
