package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each {@code ./shapefit} line of the README and the manual, page by page, with outputs in a scratch folder. */
class ManualCommandsTest {
    private static final Pattern WORD = Pattern.compile("(['\"])(.*?)\\1|\\S+");

    /** A block of commands, and the block of text that follows it at once if there is one. */
    private static final Pattern BLOCK = Pattern.compile("```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", Pattern.DOTALL);

    /** The text that a page shows after commands must be lines that they print, one after another. */
    @Test
    void everyCommandSucceedsAndPrintsWhatIsShown(@TempDir Path folder) throws IOException {
        List<MatchResult> blocks = new ArrayList<>();
        try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("..", "README.md")),
                            docs.filter(path -> path.toString().endsWith(".md")))
                    .toList()) {
                BLOCK.matcher(Files.readString(page)).results().forEach(blocks::add);
            }
        }
        assertThat(blocks).hasSizeGreaterThan(5).allSatisfy(block -> {
            List<String> printed = block.group(1)
                    .lines()
                    .filter(line -> line.startsWith("./shapefit "))
                    .flatMap(command -> run(command, folder).lines())
                    .toList();
            if (block.group(2) != null) {
                assertThat(printed).containsSequence(block.group(2).lines().toList());
            }
        });
    }

    /** Runs a command, which must succeed, and returns what it prints. */
    private static String run(String command, Path folder) {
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
        return run.out();
    }
}
