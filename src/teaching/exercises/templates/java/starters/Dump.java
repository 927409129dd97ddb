/** Prints the tree: a line for each node, and one more space for each level. */
public class Dump extends ParserDefaultVisitor {
    private int depth;

    /** Prints a node's line, and then its children, one level further in. */
    protected Object show(AstNode node, String line) {
        System.out.println(" ".repeat(depth) + line);
        depth++;
        node.childrenAccept(this, null);
        depth--;
        return null;
    }

    /** Every node that has no method of its own comes here. */
    @Override
    public Object defaultVisit(SimpleNode node, Object data) {
        throw Unfinished.noRule("dump", node);
    }

    @Override
    public Object visit(ASTCompilationUnit node, Object data) {
        return show(node, "CompilationUnit");
    }

    @Override
    public Object visit(ASTVarDeclaration node, Object data) {
        return show(node, "VarDeclaration " + node.name() + " " + node.declaredType().name());
    }

    // Your methods go here. `passlab test` names the next one to write.
}
