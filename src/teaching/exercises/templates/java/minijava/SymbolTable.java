import java.util.HashMap;
import java.util.Map;

/** What identification has found: the classes, and the meaning of each name. */
public final class SymbolTable {
    private final Map<String, ClassSymbol> classes = new HashMap<>();
    private final Map<AstNode, MethodSymbol> methods = new HashMap<>();
    private final Map<AstNode, Type> variables = new HashMap<>();

    /** The class with this name, or null. */
    public ClassSymbol classNamed(String name) {
        return classes.get(name);
    }

    /** The class that a type names. It is null for any other type, such as int. */
    public ClassSymbol classOf(Type type) {
        return classNamed(type.name());
    }

    /** The method that a node declares. */
    public MethodSymbol methodOf(ASTMethodDeclaration node) {
        return methods.get(node);
    }

    /** The declared type of an Id, or the class of a This. */
    public Type typeOf(AstNode node) {
        return variables.get(node);
    }

    /** Returns false if there is a class of this name already. */
    boolean addClass(String name) {
        return classes.putIfAbsent(name, new ClassSymbol(name)) == null;
    }

    void bind(AstNode declaration, MethodSymbol method) {
        methods.put(declaration, method);
    }

    void bind(AstNode variable, Type type) {
        variables.put(variable, type);
    }
}
