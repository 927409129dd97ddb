import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Every symbol, and which one each name in the tree means. */
public final class SymbolTable {
    private final Map<String, Symbol> symbols = new LinkedHashMap<>();
    private final Map<AstNode, Symbol> bindings = new HashMap<>();

    /** Adds a name, and returns its symbol. It replaces any symbol with that name. */
    public Symbol declare(String name, Type type) {
        Symbol symbol = new Symbol(name, type);
        symbols.put(name, symbol);
        return symbol;
    }

    /** The symbol with this name, or null if there is none. */
    public Symbol lookup(String name) {
        return symbols.get(name);
    }

    /** Records that the name in a node means this symbol. */
    public void bind(AstNode node, Symbol symbol) {
        bindings.put(node, symbol);
    }

    /** The symbol that an Id, a ReadStatement or a WriteStatement is bound to. */
    public Symbol symbolOf(AstNode node) {
        Symbol symbol = bindings.get(node);
        if (symbol == null) {
            throw new Unfinished(node, "this " + node + " is not bound to a symbol");
        }
        return symbol;
    }

    /** Makes sure that identification has bound every name at or below a node. */
    public void requireBindings(AstNode node) {
        if (node.jjtGetValue() instanceof String) {
            symbolOf(node);
        }
        node.children().forEach(this::requireBindings);
    }

    /** The flag --symbols: a line for each symbol, in order of entry. */
    public void print() {
        for (Symbol symbol : symbols.values()) {
            String value = symbol.type() + " = " + symbol.initialValue();
            System.out.println(symbol.name() + ": " + value + " (level 0)");
        }
    }
}
