import java.util.HashMap;
import java.util.Map;

/** The type of each node. The typechecker fills it in. */
public final class TypeTable {
    private final Map<AstNode, Type> types = new HashMap<>();

    public void set(AstNode node, Type type) {
        types.put(node, type);
    }

    public Type typeOf(AstNode node) {
        Type type = types.get(node);
        if (type == null) {
            throw new Unfinished(node, "this " + node + " has no type\n"
                    + "help: call `check` for each child, and return a type from each method");
        }
        return type;
    }
}
