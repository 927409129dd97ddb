import java.util.HashMap;
import java.util.Map;

/** A class, with its own fields and methods. */
public final class ClassSymbol {
    private final Type type;
    private final Map<String, Type> fields = new HashMap<>();
    private final Map<String, MethodSymbol> methods = new HashMap<>();
    private ClassSymbol parent;

    public ClassSymbol(String name) {
        type = new Type(name);
    }

    /** The type of its objects. */
    public Type type() {
        return type;
    }

    /** The class that it extends, or null if it extends none. */
    public ClassSymbol parent() {
        return parent;
    }

    /** The type of its own field of this name, or else of an inherited one, or else null. */
    public Type findField(String name) {
        Type own = fields.get(name);
        return own != null || parent == null ? own : parent.findField(name);
    }

    /** Its own method of this name, or else an inherited one, or else null. */
    public MethodSymbol findMethod(String name) {
        MethodSymbol own = methods.get(name);
        return own != null || parent == null ? own : parent.findMethod(name);
    }

    /** Returns false, and changes nothing, if this class would become its own ancestor. */
    boolean setParent(ClassSymbol chosen) {
        for (ClassSymbol above = chosen; above != null; above = above.parent) {
            if (above == this) {
                return false;
            }
        }
        parent = chosen;
        return true;
    }

    /** Returns false if the class has its own field of this name already. */
    boolean addField(String name, Type fieldType) {
        return fields.putIfAbsent(name, fieldType) == null;
    }

    /** Returns false if the class has its own method of this name already. */
    boolean addMethod(MethodSymbol method) {
        return methods.putIfAbsent(method.name(), method) == null;
    }
}
