package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each {@code ./shapefit} line of the README and the manual, page by page, with outputs in a scratch folder. */
class ManualCommandsTest {
    private static final Pattern WORD = Pattern.compile("(['\"])(.*?)\\1|\\S+");

    @Test
    void everyCommandSucceeds(@TempDir Path folder) throws IOException {
        List<String> commands = new ArrayList<>();
        try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("..", "README.md")),
                            docs.filter(path -> path.toString().endsWith(".md")))
                    .toList()) {
                Files.readAllLines(page).stream()
                        .filter(line -> line.startsWith("./shapefit "))
                        .forEach(commands::add);
            }
        }
        assertThat(commands).hasSizeGreaterThan(5).allSatisfy(command -> {
            Run run = Run.of(WORD.matcher(command)
                    .results()
                    .skip(1)
                    .map(match -> match.group(2) != null ? match.group(2) : match.group())
                    .map(word -> word.startsWith("examples/")
                            ? "../" + word
                            : word.matches("\\w+\\.(csv|json|png|svg|sql|html)")
                                    ? folder.resolve(word).toString()
                                    : word)
                    .toArray());
            assertThat(run.status()).as(run.err()).isZero();
        });
    }
}
