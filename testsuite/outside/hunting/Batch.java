import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Runs the JJTree version of SIMPLE on many cases in one JVM. Each line of standard input is a
 * stage, a space and a program. Each answer is the output, a line with the exit code, and a NUL.
 */
public final class Batch {
    private Batch() {}

    public static void main(String[] args) throws IOException {
        BufferedReader cases = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = cases.readLine(); line != null; line = cases.readLine()) {
            String[] parts = line.split(" ", 2);
            List<String> flags = Arrays.stream(parts[0].split("\\.")).map(word -> "--" + word).toList();
            Path input = Path.of(parts[1].replaceAll("\\.simple$", ".in"));
            System.setIn(new ByteArrayInputStream(Files.exists(input) ? Files.readAllBytes(input) : new byte[0]));
            Main.symbols.clear();
            Main.types.clear();
            Main.errors = 0;
            int status = Main.run(flags, parts[1]);
            Main.out.print("exit " + status + "\n\0");
        }
        Main.out.flush();
    }
}
