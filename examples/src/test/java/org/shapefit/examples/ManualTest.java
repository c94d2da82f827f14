package org.shapefit.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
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

    private static final Pattern OUTPUT = Pattern.compile("```text\n(.*?)```", Pattern.DOTALL);

    /** Commands with their output, which the command line's own tests check. */
    private static final Pattern COMMANDS = Pattern.compile("```sh\n[^`]*```\n\n```text\n.*?```", Pattern.DOTALL);

    private static final Pattern SECTION_LINK = Pattern.compile("]\\(([\\w./-]+\\.md)?#([\\w-]+)\\)");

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

    @Test
    void theDependencyIsThatOfAProjectWhichTheInstallCheckBuilds() throws IOException {
        String shown = Files.readString(Path.of("..", "docs", "release.md")).replaceAll("(?s).*```xml|```.*|\\s", "");
        assertThat(shown).startsWith("<dependency>");
        assertThat(Files.readString(Path.of("..", ".ci", "study", "pom.xml")).replaceAll("\\s", ""))
                .contains(shown);
    }

    @Test
    void eachClassIsInThePackageThatTheManualNames() throws IOException {
        String table =
                Files.readString(Path.of("..", "docs", "release.md")).replaceAll("(?s).*## Which package|## .*", "");
        List<String> rows = table.lines().filter(line -> line.startsWith("| `")).toList();
        assertThat(rows).isNotEmpty();
        for (String row : rows) {
            List<String> names = Pattern.compile("`([\\w.]+)`")
                    .matcher(row)
                    .results()
                    .map(name -> name.group(1))
                    .toList();
            for (String name : names.subList(1, names.size())) {
                assertThatCode(() -> Class.forName("org.shapefit." + names.get(0) + "." + name))
                        .doesNotThrowAnyException();
            }
        }
    }

    @Test
    void everyLinkAndPictureExists() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("..", "README.md")),
                            docs.filter(path -> path.toString().endsWith(".md")))
                    .toList()) {
                assertThat(Pattern.compile("]\\(([\\w./-]+\\.\\w+)\\)")
                                .matcher(Files.readString(page))
                                .results()
                                .map(link -> page.resolveSibling(link.group(1))))
                        .allSatisfy(target -> assertThat(target).exists());
                for (MatchResult link :
                        SECTION_LINK.matcher(Files.readString(page)).results().toList()) {
                    assertThat(sections(link.group(1) == null ? page : page.resolveSibling(link.group(1))))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }

    /** Returns the names by which links reach a page's headings. */
    private static List<String> sections(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    /**
     * A page's snippets form one program. A line that ends in a comment with only a number must give that number. A
     * page that has imports gets no others, and one that prints must show what it prints.
     */
    @ParameterizedTest
    @MethodSource("pages")
    void eachPagesSnippetsCompileAndRun(Path page) throws Exception {
        String code = String.join("\n", snippets(page));
        String body = code.replaceAll("(?m)^import .*", "")
                .replace("System.out", "out")
                .replace("Path.of(\"examples/", "Path.of(\"../examples/")
                .replaceAll("Path.of\\(\"([\\w.]+)\"\\)", "folder.resolve(\"$1\")")
                .replaceAll("(?m)^double (\\w+) = .*; +// (-?[\\d.]+)$", "$0\ncheck.accept($1, \"$2\");");
        String imports = code.startsWith("import ")
                ? code.lines().filter(line -> line.startsWith("import ")).collect(Collectors.joining())
                : "import java.util.*; import java.nio.file.*;"
                        + Stream.of(
                                        "core",
                                        "core.em",
                                        "models",
                                        "isotonic",
                                        "splines",
                                        "glm",
                                        "inference",
                                        "scoring",
                                        "io",
                                        "charts")
                                .map(name -> "import org.shapefit." + name + ".*;")
                                .collect(Collectors.joining());
        Path source = Files.writeString(
                folder.resolve("Page.java"),
                imports + "public class Page {"
                        + "public static void run(Path folder, java.io.PrintStream out,  java.util.function.BiConsumer<Double, String> check) throws Exception {\n"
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
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (java.net.URLClassLoader loader = new java.net.URLClassLoader(
                new java.net.URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Page")
                    .getMethod("run", Path.class, PrintStream.class, BiConsumer.class)
                    .invoke(null, folder, new PrintStream(printed, true, StandardCharsets.UTF_8), check);
        }
        assertThat(printed.toString(StandardCharsets.UTF_8).lines())
                .containsExactlyElementsOf(
                        OUTPUT.matcher(COMMANDS.matcher(Files.readString(page)).replaceAll(""))
                                .results()
                                .flatMap(block -> block.group(1).lines())
                                .toList());
        Pattern.compile("!\\[.*]\\((.*)\\)")
                .matcher(Files.readString(page))
                .results()
                .forEach(picture -> assertThat(folder.resolve(picture.group(1))).isNotEmptyFile());
    }
}
