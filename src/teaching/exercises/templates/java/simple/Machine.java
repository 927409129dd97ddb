import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Scanner;

/** The operand stack, the variables and the input. A value is an Integer or a Boolean. */
public final class Machine {
    private final SymbolTable symbols;
    private final Deque<Object> operands = new ArrayDeque<>();
    private final Map<Symbol, Object> variables = new HashMap<>();
    private final Scanner input = new Scanner(System.in, StandardCharsets.UTF_8);

    public Machine(SymbolTable symbols) {
        this.symbols = symbols;
    }

    public void push(Object value) {
        operands.push(value);
    }

    /** Takes the top value. The node is the one that wants it, and is named in an error. */
    public Object pop(AstNode node) {
        if (operands.isEmpty()) {
            throw new Unfinished(node, "the operand stack is empty\n"
                    + "help: every expression has to push one value");
        }
        return operands.pop();
    }

    public int popInt(AstNode node) {
        if (pop(node) instanceof Integer value) {
            return value;
        }
        throw new RunError("E0302", node, "type mismatch: not an int");
    }

    public boolean popBool(AstNode node) {
        if (pop(node) instanceof Boolean value) {
            return value;
        }
        throw new RunError("E0302", node, "type mismatch: not a bool");
    }

    /** The type of the variable that an Id, a ReadStatement or a WriteStatement names. */
    public Type typeOf(AstNode name) {
        return symbols.symbolOf(name).type();
    }

    /** The value of the variable that such a node names. */
    public Object load(AstNode name) {
        Symbol symbol = symbols.symbolOf(name);
        return variables.getOrDefault(symbol, symbol.initialValue());
    }

    /** Gives a value to the variable that such a node names. */
    public void assign(AstNode name, Object value) {
        if ((value instanceof Boolean) != (typeOf(name) == Type.BOOL)) {
            throw new RunError("E0302", name, "type mismatch: the variable has another type");
        }
        variables.put(symbols.symbolOf(name), value);
    }

    /** The next word of the input, or null at its end. */
    public String readWord() {
        return input.hasNext() ? input.next() : null;
    }
}
