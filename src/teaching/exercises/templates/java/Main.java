import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The command line. It parses one file, and runs the passes that the flags choose. */
public final class Main {
    // The exit codes.
    private static final int DONE = 0;
    private static final int REJECTED = 1; // the program has an error
    private static final int REFUSED = 2; // the command is wrong, or the compiler itself has a fault
//#for interpret extend
    private static final int RUN_ERROR = 3; // the program failed while it ran
//#end

    private static final List<String> FLAGS = List.of(
//#for dump typecheck extend
            "--dump",
//#for identify typecheck interpret extend
            "--identify",
            "--symbols",
//#for typecheck minijava extend
            "--typecheck",
//#for typecheck extend
            "--types",
//#for interpret extend
            "--run",
//#for dump identify typecheck interpret extend
            "--classic",
//#end
            "--deny-warnings");

    /** The default flags. */
//#for dump
    private static final Set<String> DEFAULT_FLAGS = Set.of("--dump");
//#for identify
    private static final Set<String> DEFAULT_FLAGS = Set.of("--symbols");
//#for typecheck minijava
    private static final Set<String> DEFAULT_FLAGS = Set.of("--typecheck");
//#for interpret
    private static final Set<String> DEFAULT_FLAGS = Set.of("--run");
//#for extend
    private static final Set<String> DEFAULT_FLAGS = Set.of("--typecheck", "--run");
//#end

    /** A visitor calls itself once for each level of the tree, so a deep tree needs a large stack. */
    private static final long STACK_BYTES = 256L << 20;

    private Main() {}

    public static void main(String[] args) {
        Thread thread = new Thread(null, () -> System.exit(run(args)), "compiler", STACK_BYTES);
        // Java's own exit code for an exception is 1, which would mean that the program is wrong.
        thread.setUncaughtExceptionHandler((failed, exception) -> {
            exception.printStackTrace();
            System.exit(REFUSED);
        });
        thread.start();
    }

    private static int run(String[] args) {
        Set<String> flags = new HashSet<>();
        List<String> files = new ArrayList<>();
        for (String argument : args) {
            if (FLAGS.contains(argument)) {
                flags.add(argument);
            } else if (argument.startsWith("--")) {
                return refuse("there is no flag " + argument);
            } else {
                files.add(argument);
            }
        }
        if (files.size() != 1) {
            return refuse("give one file");
        }
        return compile(files.get(0), flags.isEmpty() ? DEFAULT_FLAGS : flags);
    }

    private static int refuse(String reason) {
        System.err.println("error: " + reason);
        System.err.println("usage: Main [" + String.join("] [", FLAGS) + "] FILE");
        return REFUSED;
    }

    private static int compile(String file, Set<String> flags) {
        Reporter reporter = new Reporter(file, flags);
        try {
            runPasses(parse(file), flags, reporter);
        } catch (IOException error) {
            return refuse("cannot read " + file);
        } catch (ParseException error) {
            Token last = error.currentToken;
            reporter.syntaxError(last == null ? null : last.next, error.getMessage());
        } catch (TokenMgrError error) {
            reporter.lexicalError(error.getMessage());
        } catch (Unfinished error) {
            reporter.error("E0401", error.node(), error.getMessage());
            return REFUSED;
//#for interpret extend
        } catch (RunError error) {
            reporter.error(error.code(), error.node(), error.getMessage());
            return RUN_ERROR;
//#end
        }
        return reporter.hasErrors() ? REJECTED : DONE;
    }

    private static AstNode parse(String file) throws IOException, ParseException {
        String text = new String(Files.readAllBytes(Path.of(file)), StandardCharsets.UTF_8);
        // Some editors start a file with a byte-order mark.
        String program = text.startsWith("\uFEFF") ? text.substring(1) : text;
        return new Parser(new StringReader(program)).CompilationUnit();
    }

    private static void runPasses(AstNode root, Set<String> flags, Reporter reporter) {
//#for dump typecheck extend
        if (flags.contains("--dump")) {
            root.jjtAccept(new Dump(), null);
        }
//#for typecheck extend
        if (flags.equals(Set.of("--dump"))) {
            return;
        }

//#for identify typecheck interpret extend
        SymbolTable symbols = new SymbolTable();
        root.jjtAccept(new Identify(symbols, reporter), null);
        symbols.requireBindings(root);
        if (flags.contains("--symbols")) {
            symbols.print();
        }
//#for typecheck extend

        TypeTable types = new TypeTable();
        if (flags.contains("--typecheck") || flags.contains("--types")) {
            new Typecheck(symbols, types, reporter).check(root);
        }
        if (flags.contains("--types")) {
            root.jjtAccept(new DumpTypes(types), null);
        }
//#for interpret extend

        if (flags.contains("--run") && !reporter.hasErrors()) {
            new Interpret(new Machine(symbols)).execute(root);
        }
//#for minijava
        SymbolTable symbols = new SymbolTable();
        root.jjtAccept(new Identify(symbols, reporter), null);
        // So the typechecker never meets an unknown name, or a class that is its own ancestor.
        if (flags.contains("--typecheck") && !reporter.hasErrors()) {
            new Typecheck(symbols, reporter).check(root);
        }
//#end
    }
}
