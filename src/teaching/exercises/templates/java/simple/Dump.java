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

    /** Most nodes hold nothing but their children, so their line is their name. */
    @Override
    public Object defaultVisit(SimpleNode node, Object data) {
        return show((AstNode) node, node.toString());
    }

    @Override
    public Object visit(ASTVarDeclaration node, Object data) {
        return show(node, "VarDeclaration " + node.name() + " " + node.declaredType().name());
    }

    @Override
    public Object visit(ASTReadStatement node, Object data) {
        return show(node, "ReadStatement " + node.name());
    }

    @Override
    public Object visit(ASTWriteStatement node, Object data) {
        return show(node, "WriteStatement " + node.name());
    }

    @Override
    public Object visit(ASTId node, Object data) {
        return show(node, "Id " + node.name());
    }

    @Override
    public Object visit(ASTIntConst node, Object data) {
        return show(node, "IntConst " + node.intValue());
    }
}
