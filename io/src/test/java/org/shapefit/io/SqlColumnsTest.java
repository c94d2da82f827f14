package org.shapefit.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.parallel.Lazy;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.glm.internal.data.Inputs;
import org.shapefit.glm.internal.data.Weighting;
import org.shapefit.glm.internal.model.FittedModel;
import org.shapefit.glm.internal.spi.Access;
import org.shapefit.glm.internal.terms.Predictor;
import org.shapefit.isotonic.Isotonic;

/** SQL reads each type of column as {@code predict} reads a file. Every fit is exact, so the scores are known. */
class SqlColumnsTest {
    /** What the manual promises. */
    private static final Offset<Double> TOLERANCE = within(1e-9);

    private static final String LINE = "x,y\n0,0\n1,2\n";

    private static TableFile file(String csv) throws IOException {
        return TableFile.of(new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), "rows");
    }

    private static Table read(String csv) throws IOException {
        return file(csv).read();
    }

    private static ModelFile fit(String formula, String csv) throws IOException {
        return ModelFile.of(Glm.of(formula).fit(read(csv)).model());
    }

    /** Scores a column x of some type. */
    private static double[] score(Database database, ModelFile model, String type, @Nullable Object... cells)
            throws SQLException {
        return database.score(
                model.toSql(database.dialect),
                "x " + type,
                Lists.map(Arrays.asList(cells), Collections::singletonList));
    }

    private static void assertScores(double[] actual, double... expected) {
        assertThat(actual).containsExactly(expected, TOLERANCE);
    }

    @ParameterizedTest
    @EnumSource
    void aBooleanIsAFactorANumberOrASideOfAComparison(Database database) throws IOException, SQLException {
        for (String pair : List.of("True False", "TRUE FALSE", "true false", "yes no", "Y N", "1 0")) {
            String[] words = pair.split(" ");
            String csv = "x,y\n" + words[0] + ",5\n" + words[1] + ",7\n";
            for (String term :
                    List.of("x", "factor(x)", "I(2 * x)", "I(x == '" + words[0] + "')", "I(x != '" + words[1] + "')")) {
                assertThat(score(database, fit("y ~ " + term, csv), "BOOLEAN", true, false, null))
                        .as("%s on %s", term, pair)
                        .containsExactly(new double[] {5, 7, NaN}, TOLERANCE);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLetterIsNoBooleanAmongOtherLevelsOrInText(Database database) throws IOException, SQLException {
        assertScores(score(database, fit("y ~ x", "x,y\nF,5\nM,7\n"), "INTEGER", 0, 1), NaN, NaN);
        assertScores(score(database, fit("y ~ I(x == 'y')", "x,y\ny,5\nz,7\n"), "TEXT", "y", "1", "true"), 5, 7, 7);
    }

    /** SQLite has no single precision. */
    @ParameterizedTest
    @EnumSource(names = {"DUCKDB", "POSTGRES"})
    void aFloatIsItsShortestDecimal(Database database) throws IOException, SQLException {
        assertScores(score(database, fit("y ~ factor(x)", "x,y\n0.1,5\n0.7,7\n"), "REAL", 0.1f, 0.7f, 0.3f), 5, 7, NaN);
        assertScores(score(database, fit("y ~ I(x > 0.1)", "x,y\n0.1,5\n0.7,7\n"), "REAL", 0.1f, 0.10000001f), 5, 7);
        assertScores(score(database, fit("y ~ x", LINE), "REAL", 1234.5677f), 2469.1354);
        ModelFile curve = ModelFile.of(
                Isotonic.of(Shape.INCREASING)
                        .withExtrapolation(Extrapolation.MISSING)
                        .fit(new double[] {0, 0.1}, new double[] {5, 7})
                        .model(),
                "x");
        assertScores(score(database, curve, "REAL", 0.1f, 0.2f), 7, NaN);
    }

    @ParameterizedTest
    @EnumSource
    void wholeNumbersNeitherTruncateNorOverflow(Database database) throws IOException, SQLException {
        for (String type : List.of("SMALLINT", "INTEGER", "BIGINT", "DECIMAL(9, 2)")) {
            assertScores(score(database, fit("y ~ I(x / 2)", LINE), type, 7, -3, null), 14, -6, NaN);
        }
        ModelFile squares = fit("y ~ I(x * x * x > 1e27)", "x,y\n1,5\n2e9,7\n");
        assertScores(score(database, squares, "INTEGER", Integer.MAX_VALUE, Integer.MIN_VALUE), 7, 5);
    }

    @ParameterizedTest
    @EnumSource
    void aNumberFindsALevelOfTextByItsValueAndALongOneByItsDigits(Database database) throws SQLException {
        Table table = Table.builder()
                .add("x", new String[] {"007", "12", "9007199254740992", "9007199254740993", "A1"})
                .add("y", new double[] {1, 2, 3, 4, 5})
                .build();
        ModelFile model = ModelFile.of(Glm.of("y ~ factor(x)").fit(table).model());
        assertScores(score(database, model, "BIGINT", 7, 12, 9007199254740992L, 9007199254740993L, 8), 1, 2, 3, 4, NaN);
        assertScores(score(database, model, "FLOAT8", 7.0, 12.0, 12.5, 1e300), 1, 2, NaN, NaN);
        assertScores(score(database, model, "TEXT", "007", "7", "A1"), 1, NaN, 5);
    }

    @ParameterizedTest
    @EnumSource
    void textIsTrimmedAndComposedAndMayBeMissing(Database database) throws IOException, SQLException {
        // The levels' mean is 2, which an unseen level gets and a missing one does not.
        ModelFile model = ModelFile.of(
                fit("y ~ x", "x,y\nlà,0\nné,1\nNone,5\n").glm().orElseThrow().withUnseen(Unseen.AVERAGE));
        assertScores(
                score(
                        database,
                        model,
                        "TEXT",
                        "\t là\u00a0\r\n",
                        "ne\u0301",
                        "None",
                        "new",
                        " NA ",
                        "",
                        "\\N",
                        "NULL",
                        null),
                0,
                1,
                5,
                2,
                NaN,
                NaN,
                NaN,
                NaN,
                NaN);
        Table built = Table.builder()
                .add("x", new String[] {"NA", "EU", " EU"})
                .add("y", new double[] {1, 2, 3})
                .build();
        assertScores(
                score(database, ModelFile.of(Glm.of("y ~ x").fit(built).model()), "TEXT", "NA", "EU ", " EU", "null"),
                1,
                2,
                3,
                NaN);
    }

    @ParameterizedTest
    @EnumSource
    void textAmongNumbersIsItsNumberOrNull(Database database) throws IOException, SQLException {
        ModelFile line = fit("y ~ x", LINE);
        assertScores(
                score(database, line, "TEXT", " 1.5\u00a0", "1E1", "+.5", "-2.", "Yes", "1e-999"), 3, 20, 1, -4, 2, 0);
        assertThat(score(
                        database,
                        line,
                        "TEXT",
                        "",
                        "NA",
                        "-",
                        "abc",
                        "12abc",
                        "1,5",
                        "1_0",
                        "0x10",
                        "1e999",
                        "inf",
                        "2024-01-02"))
                .hasSize(11)
                .containsOnly(NaN);
    }

    @ParameterizedTest
    @EnumSource
    void onlyAGapIsFilled(Database database) throws IOException, SQLException {
        ModelFile model = ModelFile.of(Glm.of("y ~ x")
                .withMissingLevels()
                .fit(read(LINE + "2,4\nNA,9\n"))
                .model());
        assertScores(score(database, model, "TEXT", "3", null, "", " NA", "None", "?", "abc"), 6, 9, 9, 9, 9, 9, NaN);
        assertScores(score(database, model, "FLOAT8", 3.0, null, NaN, Double.POSITIVE_INFINITY), 6, 9, 9, NaN);
    }

    @ParameterizedTest
    @EnumSource
    void aTimeOfDayIsAFractionOfADay(Database database) throws IOException, SQLException {
        ModelFile hours = fit("y ~ x", "x,y\n06:00,6\n18:00,18\n");
        assertScores(
                score(database, hours, "TIME", "00:00:00", "09:30:00", "23:59:24.0036", null), 0, 9.5, 23.990001, NaN);
        assertScores(
                score(database, hours, "TEXT", "9:30", " 21:45 ", "25:00", "9:75", "9:30+01", "a:b"),
                9.5,
                21.75,
                NaN,
                NaN,
                NaN,
                NaN);
        assertScores(
                score(database, fit("y ~ factor(x)", "x,y\n08:10,5\n17:20:01,7\n"), "TIME", "08:10:00", "17:20:01"),
                5,
                7);
        if (database == Database.SQLITE) {
            assertScores(
                    score(database, hours, "TEXT", "9:30 PM", "12:15am", "12:00:36 pm", "13:00 am"),
                    21.5,
                    0.25,
                    12.01,
                    NaN);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDateKeepsItsMicrosecondsAndItsLevel(Database database) throws IOException, SQLException {
        ModelFile days = fit("y ~ x", "x,y\n1970-01-01,0\n1970-01-02,86400\n");
        assertScores(
                score(database, days, "TIMESTAMP", "1970-01-01 00:00:01.000251", "1969-12-31 23:59:59", null),
                1.000251,
                -1,
                NaN);
        assertScores(score(database, days, "DATE", "1970-01-03"), 172_800);
        assertScores(score(database, days, "TIMESTAMPTZ", "1970-01-01T02:00:00.5+01:00"), 3600.5);
        ModelFile levels = fit("y ~ factor(x)", "x,y\n2024-03-01 08:10:07,5\n2024-03-02 17:20:01,7\n");
        assertScores(score(database, levels, "TIMESTAMP", "2024-03-01 08:10:07", "2024-03-02 17:20:01"), 5, 7);
    }

    @Test
    void sqliteTakesNothingElseForADateAndFindsOneThatTheModelDoesNotKnowOf() throws IOException, SQLException {
        ModelFile days = fit("y ~ x", "x,y\n2024-01-01,0\n2024-01-11,10\n");
        assertThat(score(Database.SQLITE, days, "", 19_724, "now", "12:30", "2024-02-30", "01/02/2024"))
                .hasSize(5)
                .containsOnly(NaN);
        ModelFile curve = ModelFile.of(
                Isotonic.of(Shape.INCREASING)
                        .fit(new double[] {0, 10}, new double[] {0, 20})
                        .model(),
                "x");
        assertScores(score(Database.SQLITE, curve, "", "1970-01-04", 4), 6, 8);
    }

    @ParameterizedTest
    @EnumSource(names = {"DUCKDB", "POSTGRES"})
    void aNameWithADotIsAColumnOrAField(Database database) throws IOException, SQLException {
        ModelFile model = fit("y ~ r.rate", "r.rate,y\n0,0\n1,2\n");
        assertThat(model.toSql(database.dialect)).contains("--struct NAME): r.rate.");
        assertScores(database.score(model.toSql(database.dialect), "\"r.rate\" REAL", List.of(List.of(0.1f))), 0.2);
        boolean postgres = database == Database.POSTGRES;
        assertScores(
                database.score(
                        model.toSql(database.dialect, List.of("r")),
                        "rate REAL, r loan",
                        List.of(List.of(9, postgres ? "(0.1)" : "{'rate': 0.1}"), Arrays.asList(9, null)),
                        "CREATE TYPE loan AS " + (postgres ? "" : "STRUCT") + "(rate REAL)"),
                0.2,
                NaN);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.toSql(database.dialect, List.of("loan")))
                .withMessageContainingAll("no field of 'loan'", "r.rate");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.toSql(SqlDialect.SQLITE, List.of("r")))
                .withMessageContaining("no structs");
    }

    /** Scores text in SQL, and checks that {@code predict} gives the same for each cell in a file of its own. */
    private static void assertText(Database database, ModelFile model, List<String> cells, double... expected)
            throws IOException, SQLException {
        assertScores(score(database, model, "TEXT", cells.toArray()), expected);
        for (int i = 0; i < expected.length; i++) {
            Table row =
                    file("x\tid\n" + cells.get(i) + "\t1\n").withRulesOf(model).read();
            assertScores(model.predict(row), expected[i]);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theFitsOwnCodesAndWordsAreMissing(Database database) throws IOException, SQLException {
        List<String> missing = List.of("-999", "0.1", "refused");
        Table numbers = file(LINE + "2,4\n-999,9\n").withMissingValues(missing).read();
        ModelFile line = ModelFile.of(Glm.of("y ~ x").fit(numbers).model());
        assertScores(score(database, line, "INTEGER", 3, -999), 6, NaN);
        assertScores(score(database, line, "REAL", 0.1, -999.0, 0.5), NaN, NaN, 1);
        ModelFile filled =
                ModelFile.of(Glm.of("y ~ x").withMissingLevels().fit(numbers).model());
        assertText(database, filled, List.of("3", "-999", "-999.0", "refused"), 6, 9, 9, 9);
        ModelFile curve = ModelFile.of(
                        Isotonic.of(Shape.INCREASING)
                                .fit(new double[] {0, 2}, new double[] {0, 4})
                                .model(),
                        "x")
                .withColumnsOf(numbers);
        assertText(database, curve, List.of("1", "-999"), 2, NaN);
        Table labels = file("x,y\na,1\na,1\nb,2\nrefused,9\n")
                .withMissingValues(missing)
                .read();
        ModelFile factor =
                ModelFile.of(Glm.of("y ~ x").withMissingLevels().fit(labels).model());
        assertText(database, factor, List.of("b", "refused", "-999.0"), 2, 9, 9);
    }

    @ParameterizedTest
    @EnumSource
    void textIsReadInTheFitsNotation(Database database) throws IOException, SQLException {
        assertText(database, fit("y ~ x", "x,y\nYes,5\nNo,7\n"), List.of("TRUE", "n", "1", "0.0"), 5, 7, 5, 7);
        assertText(database, fit("y ~ factor(x)", "x,y\n1,5\nA,7\n"), List.of("1.0", "1"), 5, 5);
        ModelFile commas = fit("y ~ x", "x;y\n0,5;1\n1.000,5;2001\n");
        assertText(database, commas, List.of("1,25", "2.5"), 2.5, 5);
        assertScores(score(database, commas, "TEXT", "1.234", "1.234,5"), NaN, NaN);
        assertScores(score(database, commas, "DECIMAL(9, 3)", 1.234), 2.468);
        ModelFile shares = fit("y ~ x", "x,y\n10%,10\n50%,50\n");
        assertText(database, shares, List.of("12.5%", "250 %", "0.3"), 12.5, 250, 30);
        ModelFile hours = fit("y ~ x", "x,y\n06:00,6\n18:00,18\n");
        assertText(database, hours, List.of("130:30:00", "-0:45:00", "0.5"), 130.5, -0.75, 12);
        // As predict does, SQL refuses what must be on another scale, and a boolean for an amount.
        assertScores(score(database, shares, "INTEGER", 12), NaN);
        assertScores(score(database, fit("y ~ x", "x;y\n0,5%;1\n10%;20\n"), "TEXT", "12,5", "12,5%"), NaN, 25);
        assertScores(score(database, hours, "INTEGER", 12), NaN);
        assertScores(score(database, commas, "TEXT", "yes"), NaN);
    }

    /** Returns a model as an older release had it, which knew of a column only its kind, or nothing. */
    private static ModelFile older(ModelFile model, boolean kinds) {
        FittedModel now = (FittedModel) Access.get().view(model.glm().orElseThrow());
        Predictor p = now.predictor();
        Inputs known = new Inputs(kinds ? p.inputs().kinds() : Map.of(), Map.of(), Map.of(), Map.of(), Weighting.NONE);
        return ModelFile.of(Access.get()
                .model(new FittedModel(
                        now.formula(),
                        now.law(),
                        new Predictor(p.terms(), p.bases(), p.offsets(), p.variables(), known),
                        now.beta(),
                        now.columnMeans(),
                        now.unbounded(),
                        now.averages(),
                        now.coefficients(),
                        now.dispersion(),
                        null,
                        now.unseen(),
                        Lazy.of(null))));
    }

    @ParameterizedTest
    @EnumSource
    void anOlderModelShowsItsBooleansByItsLevels(Database database) throws IOException, SQLException {
        for (boolean kinds : List.of(true, false)) {
            for (String formula : List.of("y ~ x", "y ~ I(x == 'True')")) {
                ModelFile model = older(fit(formula, "x,y\nTrue,5\nFalse,7\n"), kinds);
                assertScores(score(database, model, "BOOLEAN", true, false, null), 5, 7, NaN);
            }
            assertScores(score(database, older(fit("y ~ x", "x,y\nF,5\nM,7\n"), kinds), "INTEGER", 0), NaN);
        }
    }

    private static Table named(String first, String second) {
        return Table.builder()
                .add(first, new double[] {0, 1, 0})
                .add(second, new String[] {"a\\", "a\\", "'b"})
                .add("y", new double[] {1, 2, 4})
                .build();
    }

    private static ModelFile additive(Table table) {
        return ModelFile.of(
                Glm.of("y ~ `" + table.names().get(0) + "` + `" + table.names().get(1) + "`")
                        .fit(table)
                        .model());
    }

    @ParameterizedTest
    @EnumSource
    void noNameEndsTheCommentOrIsHiddenByOneOfOurs(Database database) throws SQLException {
        for (Table table : List.of(
                named("*/ 1; --", "/* \" ' :a ?"),
                named("v1", "v0"),
                named("w", "r"),
                named("é".repeat(40), "step1"))) {
            assertScores(database.score(additive(table), table), 1, 2, 4);
        }
    }

    @Test
    void twoNamesThatTheDatabaseTakesForOneAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> additive(named("é".repeat(31) + "é", "é".repeat(31) + "ю"))
                        .toSql(SqlDialect.POSTGRES))
                .withMessageContaining("63 bytes");
        for (Database database : Database.EMBEDDED) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> additive(named("t", "T")).toSql(database.dialect))
                    .withMessageContainingAll("'t'", "'T'", "letter case");
        }
    }

    @Test
    void noSettingOfPostgresChangesAScore() throws SQLException {
        String sql = additive(named("x", "g")).toSql(SqlDialect.POSTGRES);
        assertThat(Postgres.run(List.of(
                        "SET standard_conforming_strings = off",
                        "SELECT ROUND(" + sql + ") FROM (SELECT 1 AS x, 'a' || chr(92) AS g) AS t")))
                .containsExactly("2");
        assertThatThrownBy(() -> Database.POSTGRES.score(
                        sql, "x REAL, g TEXT", List.of(List.of(1, "'b")), "SET extra_float_digits = 0"))
                .hasMessageContaining("needs SET extra_float_digits = 1");
    }
}
