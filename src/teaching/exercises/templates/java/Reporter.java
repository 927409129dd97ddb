import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints the errors and warnings for one file, and remembers whether there was an error. */
public final class Reporter {
    private final String file;
    private final Set<String> flags;
    private boolean hasErrors;

    public Reporter(String file, Set<String> flags) {
        this.file = file;
        this.flags = flags;
    }

    public boolean hasErrors() {
        return hasErrors;
    }

    public void error(String code, AstNode node, String message) {
        error(code, node, message, null);
    }

    /** With --classic, the classic line is printed in place of the message, unless it is null. */
    public void error(String code, AstNode node, String message, String classic) {
        hasErrors = true;
        print("error[" + code + "]: " + message, node.start(), classic);
    }

    public void warning(String code, AstNode node, String message) {
        warning(code, node, message, null);
    }

    /** With --deny-warnings, a warning is an error. */
    public void warning(String code, AstNode node, String message, String classic) {
        if (flags.contains("--deny-warnings")) {
            error(code, node, message, classic);
        } else {
            print("warning[" + code + "]: " + message, node.start(), classic);
        }
    }

    /** There is no node yet. The token is null if only the message knows the place. */
    public void syntaxError(Token token, String message) {
        hasErrors = true;
        print("error: " + message.strip(), token, null);
    }

    /** Some versions of JavaCC give only the code of a wrong character, such as '37' for '%'. */
    public void lexicalError(String message) {
        Matcher code = Pattern.compile("'(\\d+)' \\(\\1\\),?").matcher(message);
        if (code.find()) {
            String character = Character.toString(Integer.parseInt(code.group(1)));
            syntaxError(null, message.replace(code.group(), "'" + character + "'"));
        } else {
            syntaxError(null, message);
        }
    }

    private void print(String text, Token token, String classic) {
        if (classic != null && flags.contains("--classic")) {
            System.out.println(classic);
        } else if (token == null) {
            System.err.println(file + ": " + text);
        } else {
            System.err.println(file + ":" + token.beginLine + ":" + token.beginColumn + ": " + text);
        }
    }
}
