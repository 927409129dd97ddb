import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Compiles each folder's Program.java, all in one JVM. It writes the codes of javac's errors to the
 * file "errors". If the file "main" names a class, it runs that, and writes "output" and "thrown".
 */
final class Oracle {
    private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
    private static final StandardJavaFileManager FILES = JAVAC.getStandardFileManager(null, null, null);

    private Oracle() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        try (Stream<Path> folders = Files.list(Path.of(arguments[0]))) {
            for (Path folder : folders.toList()) {
                if (compile(folder) && Files.exists(folder.resolve("main"))) {
                    run(folder, Files.readString(folder.resolve("main")));
                }
            }
        }
    }

    private static boolean compile(Path folder) throws IOException {
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        FILES.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
        FILES.setLocationFromPaths(StandardLocation.CLASS_PATH, List.of());
        var sources = FILES.getJavaFileObjects(folder.resolve("Program.java"));
        boolean compiled = JAVAC.getTask(null, FILES, found, List.of("-proc:none"), null, sources).call();
        var errors = found.getDiagnostics().stream().filter(it -> it.getKind() == Diagnostic.Kind.ERROR);
        Files.write(folder.resolve("errors"), errors.map(Diagnostic::getCode).toList());
        return compiled;
    }

    private static void run(Path folder, String name) throws IOException, ReflectiveOperationException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true));
        String thrown = "";
        try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            Method main = loader.loadClass(name).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException failure) {
            thrown = failure.getCause().getClass().getSimpleName();
        }
        Files.write(folder.resolve("output"), output.toByteArray());
        Files.writeString(folder.resolve("thrown"), thrown);
    }
}
