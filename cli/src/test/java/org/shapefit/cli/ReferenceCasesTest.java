package org.shapefit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.io.TableFile;

/** Runs the files in {@code cases}, each entry of which names the source of its expected values or explains them. */
class ReferenceCasesTest {
    @TempDir
    Path folder;

    @TestFactory
    List<DynamicTest> cases() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.list(Path.of("src", "test", "resources", "cases"))) {
            for (Path file : files.sorted().toList()) {
                for (JsonNode entry : new ObjectMapper().readTree(file.toFile())) {
                    tests.add(DynamicTest.dynamicTest(entry.get("id").asText(), () -> check(entry)));
                }
            }
        }
        return tests;
    }

    private static double[] numbers(JsonNode array) {
        return Vectors.of(array.size(), i -> array.get(i).asDouble());
    }

    private Path write(JsonNode columns, String name) throws IOException {
        Table.Builder table = Table.builder();
        for (Map.Entry<String, JsonNode> column : columns.properties()) {
            if (column.getValue().get(0).isTextual()) {
                table.add(
                        column.getKey(),
                        column.getValue().valueStream().map(JsonNode::asText).toArray(String[]::new));
            } else {
                table.add(column.getKey(), numbers(column.getValue()));
            }
        }
        TableFile.write(table.build(), folder.resolve(name));
        return folder.resolve(name);
    }

    /** A plain name is one of the published tables, and a path is a made-up one among the tests' resources. */
    private static Path data(String name) {
        return (name.contains("/") ? Path.of("src", "test", "resources") : Run.DATA).resolve(name);
    }

    private void check(JsonNode entry) throws IOException {
        List<Object> args = new ArrayList<>();
        entry.get("run").forEach(word -> args.add(word.asText()));
        args.add(
                1,
                entry.has("text")
                        ? Files.writeString(
                                folder.resolve("data.csv"), entry.get("text").asText())
                        : entry.has("data") ? data(entry.get("data").asText()) : write(entry.get("table"), "data.csv"));
        args.add("--json");
        args.addAll(entry.has("fitted") ? List.of("--out", folder.resolve("out.csv")) : List.of());
        args.addAll(entry.has("predict") ? List.of("--save", folder.resolve("model.json")) : List.of());
        Run run = Run.of(args.toArray());
        if (entry.has("fails")) {
            run.assertRefused("shapefit: ");
            assertThat(run.err()).containsPattern("(?is)" + entry.get("fails").asText());
            return;
        }
        if (entry.has("orSays")
                && Pattern.compile("(?is)" + entry.get("orSays").asText())
                        .matcher(run.err())
                        .find()) {
            assertThat(run.status()).isIn(0, 2);
            return;
        }
        JsonNode result = run.json();
        double tolerance = entry.path("tolerance").asDouble(1e-6);
        for (Map.Entry<String, JsonNode> expected : entry.path("json").properties()) {
            double relative = expected.getKey().endsWith("pValue")
                    ? entry.path("pTolerance").asDouble(tolerance)
                    : tolerance;
            double value = expected.getValue().asDouble();
            assertThat(result.requiredAt("/" + expected.getKey()).asDouble())
                    .as(expected.getKey())
                    .isCloseTo(value, within(value == 0 ? 1e-8 : relative * Math.abs(value)));
        }
        for (Map.Entry<String, JsonNode> range : entry.path("within").properties()) {
            assertThat(result.requiredAt("/" + range.getKey()).asDouble())
                    .as(range.getKey())
                    .isBetween(
                            range.getValue().get(0).asDouble(),
                            range.getValue().get(1).asDouble());
        }
        if (entry.has("silent")) {
            assertThat(result.get("warnings").toString())
                    .doesNotContainPattern("(?i)" + entry.get("silent").asText());
        }
        if (entry.has("warns")) {
            assertThat(result.get("warnings").toString())
                    .containsPattern("(?i)" + entry.get("warns").asText());
        }
        if (entry.has("fitted")) {
            compare("fitted", numbers(entry.get("fitted")), tolerance);
        }
        if (entry.has("predict")) {
            predict(entry.get("predict"), tolerance);
        }
    }

    private void predict(JsonNode wanted, double tolerance) throws IOException {
        List<Object> args = new ArrayList<>(List.of(
                "predict",
                folder.resolve("model.json"),
                write(wanted.get("at"), "at.csv"),
                "--out",
                folder.resolve("out.csv")));
        wanted.path("options").forEach(word -> args.add(word.asText()));
        assertThat(Run.of(args.toArray()).status()).isZero();
        if (wanted.has("values")) {
            compare("prediction", numbers(wanted.get("values")), tolerance);
        }
        for (Map.Entry<String, JsonNode> range : wanted.path("within").properties()) {
            for (double value : TableFile.of(folder.resolve("out.csv")).read().numbers(range.getKey())) {
                assertThat(value)
                        .as(range.getKey())
                        .isBetween(
                                range.getValue().get(0).asDouble(),
                                range.getValue().get(1).asDouble());
            }
        }
    }

    private void compare(String column, double[] expected, double tolerance) throws IOException {
        assertThat(TableFile.of(folder.resolve("out.csv")).read().numbers(column))
                .containsExactly(expected, within(tolerance * Vectors.largest(expected)));
    }
}
