package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;

/** Tables from records, objects and queries, against the same values in a file and against the calendar. */
class TableSourcesTest {
    private static final String SQLITE = "jdbc:sqlite::memory:";
    private static final String DUCKDB = "jdbc:duckdb:";

    @TempDir
    Path folder;

    private enum Grade {
        LOW,
        MIDDLE,
        HIGH
    }

    private record Visit(
            double y,
            BigDecimal fee,
            float dose,
            boolean smoker,
            Grade grade,
            long clinic,
            String ward,
            LocalDate day,
            OffsetDateTime sent,
            LocalTime clock,
            YearMonth month) {
        String line() {
            return y + "," + (fee == null ? "" : fee) + "," + dose + "," + smoker + "," + grade + "," + clinic + ","
                    + ward + "," + day + "," + sent + "," + clock + "," + month + "\n";
        }
    }

    private static List<Visit> visits() {
        Random random = new Random(5);
        List<Visit> visits = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            visits.add(new Visit(
                    i % 3 + random.nextGaussian(),
                    i == 7 ? null : BigDecimal.valueOf(random.nextInt(9000), 2),
                    random.nextInt(50) / 10f,
                    random.nextBoolean(),
                    Grade.values()[i % 3],
                    (1L << 60) + random.nextInt(3),
                    random.nextBoolean() ? " east" : "west",
                    LocalDate.of(2024, 1, 1).plusDays(random.nextInt(400)),
                    OffsetDateTime.of(2024, 3, 1, 0, 0, 0, 0, ZoneOffset.ofHours(2))
                            .plusMinutes(random.nextInt(90_000)),
                    LocalTime.ofSecondOfDay(random.nextInt(86_400)),
                    YearMonth.of(2024, 1 + random.nextInt(4))));
        }
        return visits;
    }

    private static Table query(String url, String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (int k = 0; k < statements.length - 1; k++) {
                statement.execute(statements[k]);
            }
            try (ResultSet result = statement.executeQuery(statements[statements.length - 1])) {
                return Table.from(result);
            }
        }
    }

    @Test
    void recordsAndTheirFileGiveOneModelAndScoreAlike() throws IOException {
        Table records = Table.ofRecords(visits());
        Path csv = Files.writeString(
                folder.resolve("visits.csv"),
                String.join(",", records.names()) + "\n"
                        + visits().stream().map(Visit::line).collect(Collectors.joining()));
        Table file = TableFile.of(csv).read();
        Glm glm =
                Glm.of("y ~ fee + dose + smoker + grade + factor(clinic) + ward + day + sent + clock + factor(month)");
        double[] expected = glm.fit(file).fitted();
        assertThat(expected[7]).isNaN();
        GlmFit fit = glm.fit(records);
        assertThat(fit.coefficients()).containsKeys("clinic[1152921504606846977]", "grade[MIDDLE]", "grade[HIGH]");
        ModelFile.of(fit.model()).write(folder.resolve("model.json"));
        GlmModel saved = ModelFile.read(folder.resolve("model.json")).glm().orElseThrow();
        for (GlmModel model : List.of(saved, glm.fit(file).model())) {
            for (Table table : List.of(records, file)) {
                double[] predicted = model.predict(table);
                assertThat(predicted[7]).isNaN();
                for (int row = 0; row < 60; row++) {
                    assertThat(row == 7 ? 0 : predicted[row] - expected[row]).isCloseTo(0, within(1e-8));
                }
            }
        }
    }

    @Test
    void aScorerTakesTheValuesThatATableTakes() {
        Table table = Table.builder()
                .add("y", List.of(1, 2, 6, 3, 4, 8))
                .add(
                        "year",
                        Stream.of(1, 5, 2, 7, 3, 4).map(k -> Year.of(2000 + k)).toList())
                .add(
                        "month",
                        Stream.of(3, 1, 4, 1, 5, 9)
                                .map(k -> YearMonth.of(2024, k))
                                .toList())
                .add(
                        "day",
                        Stream.of(2, 7, 1, 8, 28, 18)
                                .map(k -> LocalDate.of(2024, 1, k))
                                .toList())
                .build();
        GlmFit fit = Glm.of("y ~ year + month + day").fit(table);
        Map<String, Object> first = Map.of(
                "year", Optional.of(Year.of(2001)),
                "month", YearMonth.of(2024, 3),
                "day", java.sql.Date.valueOf("2024-01-02"));
        assertThat(fit.model().scorer().score(first)).isCloseTo(fit.fitted()[0], within(1e-8));
    }

    @Test
    void anEnumKeepsItsDeclaredOrder() {
        Table table = Table.builder()
                .add("y", List.of(1, 2, 6, 3, 4, 8))
                .add("grade", visits().subList(0, 6), Visit::grade)
                .build();
        // The levels' means rise in that order, so none is pooled.
        assertThat(Glm.of("y ~ increasing(grade, smooth=false)").fit(table).fitted())
                .containsExactly(new double[] {2, 3, 7, 2, 3, 7}, within(1e-8));
        assertThat(Glm.of("grade ~ 1")
                        .withFamily(Family.ordinal())
                        .fit(table)
                        .model()
                        .levels())
                .containsExactly("LOW", "MIDDLE", "HIGH");
    }

    @Test
    void aColumnIsAddedOrReplaced() {
        Table table = Table.of("x", new double[] {1, 2});
        Table more = table.with("g", new String[] {"a", null})
                .with("wait", List.of(Duration.ofMillis(1500), Optional.empty()))
                .with("at", Arrays.asList(null, Instant.ofEpochSecond(129_600)))
                .with("x", new double[] {3, 4});
        assertThat(more.names()).containsExactly("x", "g", "wait", "at");
        assertThat(more.numbers("x")).containsExactly(3, 4);
        assertThat(more.text("g")).containsExactly("a", null);
        assertThat(more.text("wait")).containsExactly("1.5", null);
        assertThat(more.text("at")).containsExactly(null, "1.5");
        assertThat(table.numbers("x")).containsExactly(1, 2);
        assertThatThrownBy(() -> table.with("z", new double[3])).hasMessageContaining("'z' has 3 rows");
    }

    @Test
    void longCodesAndDatesAreWrittenAsTheyCame() throws IOException {
        Table table =
                Table.builder().add("id", List.of(9_007_199_254_740_993L, 7L)).build();
        assertThat(table.select(1, 0).text("id")).containsExactly("7", "9007199254740993");
        TableFile.write(table.with("day", Arrays.asList(LocalDate.of(2025, 3, 1), null)), folder.resolve("scores.csv"));
        assertThat(Files.readAllLines(folder.resolve("scores.csv")))
                .containsExactly("id,day", "9007199254740993,2025-03-01", "7,");
    }

    @Test
    void aBadValueIsRefusedWithItsColumnAndRow() {
        for (List<?> values : List.<List<?>>of(
                List.of(1, "two"),
                List.of(1, true),
                List.of(1, Double.POSITIVE_INFINITY),
                List.of(1, List.of(2)),
                List.of(Grade.LOW, DayOfWeek.MONDAY),
                List.of(LocalDate.EPOCH, LocalDate.MAX),
                List.of(LocalDate.EPOCH, Instant.EPOCH))) {
            assertThatThrownBy(() -> Table.builder().add("v", values))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageStartingWith("row index 1, column 'v': ");
        }
        assertThatThrownBy(() ->
                        Table.builder().add("v", visits(), visit -> visit.fee().negate()))
                .hasMessageStartingWith("row index 7, column 'v': its accessor threw");
        record Other(int y) {}
        assertThatThrownBy(() -> Table.ofRecords(List.of(visits().get(0), new Other(1))))
                .hasMessageContainingAll("row index 1", "Other");
        assertThatThrownBy(() -> Table.ofRecords(List.of())).hasMessageContaining("no records");
        GlmModel dated = Glm.of("y ~ day").fit(Table.ofRecords(visits())).model();
        assertThatThrownBy(() -> dated.predict(
                        Table.builder().add("day", List.of(20_240_101)).build()))
                .hasMessageContaining("fitted to dates");
    }

    @Test
    void aRecordInAClosedModuleIsRefusedWithTheWayRound() throws Exception {
        Path classes = folder.resolve("classes");
        Path module = Files.writeString(folder.resolve("module-info.java"), "module clinic { exports clinic; }");
        Path source = Files.writeString(
                folder.resolve("Rows.java"),
                "package clinic; public class Rows { record Row(int age) {} public static final Record ONE = new Row(1); }");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-d",
                                classes.toString(),
                                module.toString(),
                                source.toString()))
                .isZero();
        ModuleLayer boot = ModuleLayer.boot();
        ClassLoader loader = boot.defineModulesWithOneLoader(
                        boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("clinic")),
                        getClass().getClassLoader())
                .findLoader("clinic");
        Record row = (Record) loader.loadClass("clinic.Rows").getField("ONE").get(null);
        assertThatThrownBy(() -> Table.ofRecords(List.of(row)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("opens clinic to org.shapefit.glm;", "add(\"age\", rows, Row::age)");
    }

    @Test
    void bothDriversGiveTheValuesThatWereStored() throws SQLException {
        TimeZone own = TimeZone.getDefault();
        // 02:30 on 10 March 2024, which is day 19,792, did not exist in New York.
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
        try {
            for (String url : List.of(SQLITE, DUCKDB)) {
                Table table = query(
                        url,
                        "create table t (n integer, fee decimal(6, 2), ok boolean, ward varchar, d date, seen timestamp,"
                                + " sent timestamptz, clock time)",
                        "insert into t values (null, null, null, null, null, null, null, null), (0, 12.25, true, 'east',"
                                + " '2024-03-10', '2024-03-10 02:30:00', '2024-03-10 08:00:00+02:00', '18:00:00')",
                        "select n as number, fee, ok, ward, d, seen, sent, clock from t");
                assertThat(table.text("ward")).containsExactly(null, "east");
                Map.of(
                                "number",
                                0.0,
                                "fee",
                                12.25,
                                "ok",
                                1.0,
                                "d",
                                19_792.0,
                                "seen",
                                19_792 + 2.5 / 24,
                                "sent",
                                19_792.25,
                                "clock",
                                0.75)
                        .forEach((name, value) -> {
                            assertThat(table.numbers(name)[0]).isNaN();
                            assertThat(table.numbers(name)[1]).as(url + name).isCloseTo(value, within(1e-10));
                        });
                assertThat(query(url, "select 1 as x where 1 = 0").numbers("x")).isEmpty();
            }
        } finally {
            TimeZone.setDefault(own);
        }
    }

    /** New York's clocks showed 01:30 twice on 3 November 2024, which is day 20,030. */
    @Test
    void anInstantIsReadRightInTheHourThatRepeatsAndBeforeTheGregorianCalendar() throws SQLException {
        TimeZone own = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
        try {
            Table table = query(
                    DUCKDB,
                    "select unnest(['2024-11-03 05:30:00Z', '2024-11-03 06:30:00Z', '1500-01-01 00:00:00Z'])::timestamptz as sent");
            assertThat(table.numbers("sent"))
                    .containsExactly(new double[] {20_030 + 5.5 / 24, 20_030 + 6.5 / 24, -171_664}, within(1e-10));
        } finally {
            TimeZone.setDefault(own);
        }
    }

    @Test
    void aScorerTrimsTextAndTellsLongCodesApartAsATableDoes() {
        long code = 1L << 60;
        Table table = Table.builder()
                .add("y", List.of(1, 2, 11, 12))
                .add("ward", List.of("east  ", "west  ", "east  ", "west  "))
                .add("clinic", List.of(code, code, code + 1, code + 1))
                .build();
        Scorer scorer = Glm.of("y ~ ward + factor(clinic)").fit(table).model().scorer();
        assertThat(scorer.score(Map.of("ward", "west  ", "clinic", code + 1))).isCloseTo(12, within(1e-8));
        assertThat(scorer.score(Map.of("ward", " ", "clinic", code))).isNaN();
        assertThatThrownBy(() -> scorer.score(Map.of("ward", "west", "clinic", code + 2)))
                .hasMessageContainingAll("1152921504606846978", "not seen");
    }

    @Test
    void aQueryThatCannotBeReadSaysWhy() {
        assertThatThrownBy(() -> query(SQLITE, "select 1 as x, 2 as x")).hasMessageContaining("two columns 'x'");
        assertThatThrownBy(() -> query(SQLITE, "select 1 as x union all select 'one'"))
                .hasMessageContainingAll("row index 1, column 'x'", "'one'");
        assertThatThrownBy(() -> query(
                        SQLITE, "create table t (d date)", "insert into t values (1710028800000)", "select d from t"))
                .hasMessageContainingAll("row index 0, column 'd'", "unixepoch");
        assertThatThrownBy(() -> query(DUCKDB, "select [1, 2] as x")).hasMessageContaining("row index 0, column 'x'");
        assertThatThrownBy(() -> query(DUCKDB, "select 'infinity'::date as x")).hasMessageContaining("no date");
    }
}
