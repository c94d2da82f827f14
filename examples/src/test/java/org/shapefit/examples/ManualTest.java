package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the Java in the README and the manual true. The spark module checks its own page. */
class ManualTest {
    private static final Pattern SNIPPET = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

    @TempDir
    Path folder;

    private static List<String> snippets(Path page) throws IOException {
        return SNIPPET.matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
            List<Path> pages = new ArrayList<>();
            for (Path page : docs.filter(path -> path.toString().endsWith(".md") && !path.endsWith("spark.md"))
                    .toList()) {
                pages.addAll(snippets(page).isEmpty() ? List.of() : List.of(page));
            }
            return pages.stream();
        }
    }

    @Test
    void theReadmeShowsTheQuickStartExample() throws IOException {
        String source = Files.readString(Path.of("src/main/java/org/shapefit/examples/QuickStart.java"))
                .replaceAll("\\s", "");
        assertThat(snippets(Path.of("..", "README.md")))
                .isNotEmpty()
                .allMatch(snippet -> source.contains(snippet.replaceAll("\\s", "")));
    }

    /** A page's snippets form one program. A line that ends in a comment with only a number must give that number. */
    @ParameterizedTest
    @MethodSource("pages")
    void eachPagesSnippetsCompileAndRun(Path page) throws Exception {
        String body = String.join("\n", snippets(page))
                .replace("Path.of(\"examples/", "Path.of(\"../examples/")
                .replaceAll("Path.of\\(\"([\\w.]+)\"\\)", "folder.resolve(\"$1\")")
                .replaceAll("(?m)^double (\\w+) = .*; +// (-?[\\d.]+)$", "$0\ncheck.accept($1, \"$2\");");
        String imports = Stream.of("core", "core.em", "isotonic", "splines", "glm", "inference", "io", "charts")
                .map(name -> "import org.shapefit." + name + ".*;")
                .collect(Collectors.joining());
        Path source = Files.writeString(
                folder.resolve("Page.java"),
                imports + "import java.util.*; import java.nio.file.*; public class Page {"
                        + "public static void run(Path folder, java.util.function.BiConsumer<Double, String> check) throws Exception {\n"
                        + body + "\n}}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        errors,
                        errors,
                        "-encoding",
                        "UTF-8",
                        "-proc:none",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        BiConsumer<Double, String> check = (value, shown) -> assertThat(value)
                .isCloseTo(Double.parseDouble(shown), within(0.51 * Math.pow(10, -new BigDecimal(shown).scale())));
        try (java.net.URLClassLoader loader = new java.net.URLClassLoader(
                new java.net.URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Page")
                    .getMethod("run", Path.class, BiConsumer.class)
                    .invoke(null, folder, check);
        }
    }
}
