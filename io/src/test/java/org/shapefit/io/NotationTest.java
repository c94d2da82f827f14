package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.inference.Evaluation;
import org.shapefit.isotonic.Isotonic;

/** A model reads new rows as its fit read its own. A bar ends a line, and each fit is exact. */
class NotationTest {
    private static final String COMMAS = "x;y|1.250,5;1250,5|900;900|3.000;3000";
    private static final String POINTS = "x,y|0.5,0.5|2.25,2.25|3,3";
    private static final String WHOLE = "x,y|1,1|2,2|3,3";
    private static final String DAY_FIRST = "x,y|01/03/2025,1|14/03/2025,14|20/03/2025,20";
    private static final String PERCENT = "x,y|10%,10|20%,20|50%,50";
    private static final String DOLLARS = "x,y|$1,1|$2,2|$3,3";
    private static final String CLOCK = "x,y|06:00,6|12:00,12|18:00,18";
    private static final String FLAG = "x,y|True,1|False,0|True,1";
    private static final String BITS = "x,y|1,1|0,0|1,1";

    private static TableFile file(String text) throws IOException {
        return TableFileTest.file(text.replace('|', '\n'));
    }

    private static ModelFile saved(String formula, TableFile file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ModelFile.of(Glm.of(formula).fit(file.read()).model()).write(bytes);
        return ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()));
    }

    static Stream<Arguments> readable() {
        return Stream.of(
                Arguments.of(COMMAS, "x|2.500", 2500, ""),
                Arguments.of(COMMAS, "x|2.501", 2501, ""),
                Arguments.of(COMMAS, "x;z|2,501;a", 2.501, ""),
                Arguments.of(COMMAS, "x|2.5", 2.5, "'2.5' is read with the decimal mark '.'"),
                Arguments.of(POINTS, "x;z|2.501;a", 2.501, ""),
                Arguments.of(POINTS, "x;z|2,5;a", 2.5, "'2,5'"),
                Arguments.of(WHOLE, "x\tz|1,200\ta|1,000.5\tb", 1200, ""),
                Arguments.of(DAY_FIRST, "x|05/03/2025", 5, ""),
                Arguments.of(DAY_FIRST, "x|2025-03-05", 5, ""),
                Arguments.of(DAY_FIRST, "x|03/25/2025", 25, "'03/25/2025' is read with the month first"),
                Arguments.of(PERCENT, "x|0.3", 30, "'0.3' is without a unit"),
                Arguments.of(DOLLARS, "x|($2.50)", -2.5, ""),
                Arguments.of(DOLLARS, "x|7", 7, ""),
                Arguments.of(WHOLE, "x|USD7", 7, ""),
                Arguments.of(CLOCK, "x|1:30", 1.5, ""),
                Arguments.of(CLOCK, "x|25:30:00", 25.5, ""),
                Arguments.of(FLAG, "x|TRUE", 1, ""),
                Arguments.of(FLAG, "x|no", 0, ""),
                Arguments.of(FLAG, "x|1", 1, ""),
                Arguments.of(BITS, "x|true|0", 1, ""));
    }

    @ParameterizedTest
    @MethodSource("readable")
    void aCellHasTheFitsMeaningOrItsOnlyOne(String fitted, String given, double value, String warning)
            throws IOException {
        ModelFile model = saved("y ~ x", file(fitted));
        Table ruled = file(given).withRulesOf(model).read();
        assertThat(model.predict(file(given).read())[0]).isCloseTo(value, within(1e-8));
        assertThat(model.predict(ruled)[0]).isCloseTo(value, within(1e-8));
        assertThat(ruled.warnings())
                .hasSize(warning.isEmpty() ? 0 : 1)
                .allMatch(sentence -> sentence.contains("column 'x', " + warning));
    }

    static Stream<Arguments> unreadable() {
        return Stream.of(
                Arguments.of(COMMAS, "x|2.501|1.5", "'2.501' is ambiguous"),
                Arguments.of("x;y|0,5;1|1,5;2|2;3", "x|2.501", "'2.501' is ambiguous"),
                Arguments.of(POINTS, "x;z|1,234;a", "'1,234' is ambiguous"),
                Arguments.of(WHOLE, "x\tz|1.234\ta|2,5\tb", "'1.234' is ambiguous"),
                Arguments.of(DAY_FIRST, "x|03/04/2025|03/25/2025", "'03/04/2025' is ambiguous"),
                Arguments.of(DAY_FIRST, "x|25-03-04", "'25-03-04' has a year of two digits"),
                Arguments.of("x,y|2025-01-01,1|2025-01-02,2", "x|03/04/2025", "'03/04/2025' is ambiguous"),
                Arguments.of(PERCENT, "x|30", "'30' is without a unit"),
                Arguments.of("x,y|10,10|20,20|50,50", "x|30%", "'30%' is in percent"),
                Arguments.of(DOLLARS, "x|€2", "'€2' is in €"),
                Arguments.of(CLOCK, "x|6", "'6' is without a unit"),
                Arguments.of(WHOLE, "x|yes", "'yes' is not a finite number"));
    }

    @ParameterizedTest
    @MethodSource("unreadable")
    void anyOtherIsRefusedWithItsColumnAndValue(String fitted, String given, String cause) throws IOException {
        ModelFile model = saved("y ~ x", file(fitted));
        for (TableFile file : List.of(file(given), file(given).withRulesOf(model))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> model.predict(file.read()))
                    .withMessageContaining("line 2, column 'x': " + cause);
        }
    }

    @Test
    void whatTheUserSaysOfANewFileComesFirst() throws IOException {
        assertThat(saved("y ~ x", file(COMMAS))
                        .predict(file("x|2.501").withDecimalMark('.').read()))
                .containsExactly(new double[] {2.501}, within(1e-9));
        assertThat(saved("y ~ x", file(DAY_FIRST))
                        .predict(file("x|03/05/2025").withDayFirst(false).read()))
                .containsExactly(new double[] {5}, within(1e-8));
    }

    @Test
    void aCodeForMissingIsOneInFilesTablesAndScorers() throws IOException {
        ModelFile model = saved("y ~ x", file(WHOLE + "|-999,7").withMissingValues(List.of("-999", "unknown")));
        assertThat(model.predict(file("x|-999.0|unknown|2").read()))
                .containsExactly(new double[] {Double.NaN, Double.NaN, 2}, within(1e-9));
        assertThat(model.predict(Table.of("x", new double[] {-999}))).containsExactly(Double.NaN);
        assertThat(model.glm().orElseThrow().scorer().score(new double[] {-999}))
                .isNaN();
        assertThat(Evaluation.of(
                                model.glm().orElseThrow(),
                                file("x,y|1,1|2,-999|-999,3").read())
                        .rows())
                .isEqualTo(1);
    }

    @Test
    void anUnsmoothedModelFollowsItsFileToo() throws IOException {
        Table table = file(COMMAS).read();
        ModelFile model = ModelFile.of(
                        Isotonic.of(Shape.INCREASING)
                                .fit(table.numbers("x"), table.numbers("y"))
                                .model(),
                        "x")
                .withColumnsOf(table);
        assertThat(model.predict(file("x|2.500").read())).containsExactly(new double[] {2500}, within(1e-9));
    }

    @Test
    void ourOwnOutputReadsBack() throws IOException {
        TableFile file = file("x;g;y|2,501;+ve;1|1.250,5;-ve;4|900;''+ve;2|3;'=A1;8|7;+ve;3|8;@;5|9;-ve;2");
        ModelFile model = saved("y ~ x + g", file);
        StringWriter out = new StringWriter();
        file.withRulesOf(model).copyTo(out, part -> Table.of("fitted", model.predict(part)));
        assertThat(out.toString()).contains("2.5010,'+ve,", "900,''+ve,", "3,'=A1,");
        Table again = TableFileTest.file(out.toString()).read();
        assertThat(again.text("g")).isEqualTo(file.read().text("g"));
        assertThat(model.predict(again)).isEqualTo(again.numbers("fitted"));
    }

    /** Each style writes a column's cell in one row, in a way that few rows alone would show. */
    private static final List<BiFunction<Random, Integer, String>> STYLES = List.of(
            (random, row) -> row == 0
                    ? "1.250,5"
                    : random.nextBoolean()
                            ? (1 + random.nextInt(9)) + "." + (100 + random.nextInt(900))
                            : "" + random.nextInt(999),
            (random, row) -> row == 0
                    ? "0.5"
                    : (1 + random.nextInt(9)) + (random.nextBoolean() ? "," : ".") + (100 + random.nextInt(900)),
            (random, row) -> (row == 0 ? 25 : 1 + random.nextInt(14)) + "/" + (1 + random.nextInt(12)) + "/2025",
            (random, row) -> (1 + random.nextInt(12)) + "/" + (row == 0 ? 25 : 1 + random.nextInt(14)) + "/25",
            (random, row) ->
                    row % 4 == 1 ? List.of("-999", "?", "unknown").get(random.nextInt(3)) : "" + random.nextInt(50),
            (random, row) -> row % 3 == 0 ? "0" : random.nextInt(100) + "%",
            (random, row) -> row % 2 == 0 ? "(" + random.nextInt(9) + ")" : "$" + random.nextInt(99),
            (random, row) -> List.of("Partial", "Total", "Mean").get(row % 3),
            (random, row) ->
                    List.of("CAD1", "CAD2", "1:10", "2009-10", "(none)", "# 4").get(row % 6),
            (random, row) ->
                    List.of("01", "1", "1.10", "-", "A", "1.501", "3/4/2025").get(row % 7),
            (random, row) -> List.of("True", "False", "NA").get(row % 3));

    @Test
    void anySubsetOfAFilesRowsScoresAsInTheWhole() throws IOException {
        Random random = new Random(23);
        for (int trial = 0; trial < 2 * STYLES.size(); trial++) {
            int first = trial % STYLES.size();
            int second = random.nextInt(STYLES.size());
            String between = trial < STYLES.size() ? ";" : "\t";
            List<String> rows = Lists.of(
                    42,
                    row -> String.join(
                            between,
                            "r" + row,
                            STYLES.get(first).apply(random, row),
                            STYLES.get(second).apply(random, row),
                            "" + random.nextInt(4)));
            String header = String.join(between, "id", "a", "b", "y") + "|";
            TableFile whole = file(header + String.join("|", rows)).withMissingValues(List.of("-999", "unknown"));
            ModelFile model =
                    saved("y ~ " + (first > 7 ? "factor(a)" : "a") + " + " + (second > 7 ? "factor(b)" : "b"), whole);
            double[] expected = model.predict(whole.read());
            assertThat(expected).hasSize(rows.size());
            for (int subset = 0; subset < 60; subset++) {
                int[] chosen = subset < rows.size()
                        ? new int[] {subset}
                        : random.ints(2 + random.nextInt(5), 0, rows.size()).toArray();
                String text = header + String.join("|", Lists.of(chosen.length, k -> rows.get(chosen[k])));
                assertThat(model.predict(file(text)
                                .withColumns(model.columns())
                                .withRulesOf(model)
                                .withEveryRow()
                                .read()))
                        .as(text)
                        .containsExactly(Vectors.select(expected, chosen), within(1e-12));
                if (chosen.length == 1) {
                    assertThat(model.predict(file(text).read()))
                            .as(text)
                            .containsExactly(Vectors.select(expected, chosen), within(1e-12));
                }
            }
        }
    }
}
