import java.util.ArrayList;
import java.util.List;

/** The superclass of every node class that JJTree generates. It saves casts in the passes. */
public class AstNode extends SimpleNode {
    /** What a declaration holds. */
    public record Declaration(String name, Type type) {}

    public AstNode(int id) {
        super(id);
    }

    public AstNode(Parser parser, int id) {
        super(parser, id);
    }

    /** A child, counted from 0. */
    public AstNode child(int index) {
        return (AstNode) jjtGetChild(index);
    }

    /** All the children, from left to right. */
    public List<AstNode> children() {
        List<AstNode> all = new ArrayList<>();
        for (int index = 0; index < jjtGetNumChildren(); index++) {
            all.add(child(index));
        }
        return all;
    }

    /** The name that this node declares or uses. */
    public String name() {
        return value instanceof Declaration declaration ? declaration.name() : (String) value;
    }

    /** The type in a declaration. */
    public Type declaredType() {
        return ((Declaration) value).type();
    }

    /** The number in an IntConst. */
    public int intValue() {
        return (Integer) value;
    }

    /** The token where this node starts. JJTree opens an operator's node after its left operand. */
    public Token start() {
        Token own = jjtGetFirstToken();
        if (jjtGetNumChildren() == 0) {
            return own;
        }
        Token left = child(0).start();
        boolean isEarlier = left.beginLine < own.beginLine
                || (left.beginLine == own.beginLine && left.beginColumn < own.beginColumn);
        return isEarlier ? left : own;
    }
}
