package org.shapefit.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;

/** Models with cut, pmin, pmax and ifelse score alike in a table, a saved file, a scorer and each database. */
class BranchScoringTest {
    private static final List<String> TERMS = List.of(
            "increasing(cut(x, c(0, 0.25, 0.5, 1), include.lowest=TRUE)) + pmax(log(z), -2, x - 3)",
            "cut(x, 3, right=FALSE) * pmin(z, 0.5) + offset(cut(z, c(-Inf, 0.5, Inf), labels=FALSE))",
            "increasing(ifelse(is.na(x), 0.5, x), k=5) + ifelse(g == 'a' & !(z > 0.5), sqrt(z), 0)",
            "ifelse(is.na(g) | g == 'b', 'it\\'s', g) + ifelse(z > 0.9, NA, z)",
            "ifelse(is.na(x), 'none', ifelse(z > 0.5, 7, cut(sqrt(x), c(0, 0.5, 1), right=F, include.lowest=T)))",
            "increasing(z, by=cut(x, c(-Inf, 0.3, 0.6, Inf), c('out', 'in', 'out')), k=4) + ifelse(z > 0.5, g, g)",
            "z + (1 | cut(log(x + 0.1), c(-3, -1, -0.5, 0.2)))");

    private static final double[] XS = {NaN, -1, 0, 0.25, 0.5, 0.7, 1, 2};
    private static final double[] ZS = {NaN, -1, 0, 0.5, 0.8, 1};
    private static final List<@Nullable String> GS = Arrays.asList(null, "a", "b", "new");
    private static final int N = XS.length * ZS.length * GS.size();

    private static final Table ROWS = Table.builder()
            .add("x", Vectors.of(N, i -> XS[i % XS.length]))
            .add("z", Vectors.of(N, i -> ZS[i / XS.length % ZS.length]))
            .add("g", labels())
            .build();

    private static @Nullable String[] labels() {
        @Nullable String[] labels = new String[N];
        Arrays.setAll(labels, i -> GS.get(i * GS.size() / N));
        return labels;
    }

    private static List<GlmModel> models(String terms) {
        Table full = FitKind.table(1);
        Table table = ContractData.with(full, "x", i -> i % 9 == 4 ? NaN : full.numbers("x")[i]);
        Glm glm = Glm.of("y ~ " + terms);
        GlmModel model = glm.fit(table).model();
        GlmModel filled = terms.contains("NA")
                ? model
                : glm.withMissingLevels().fit(table).model();
        return List.of(model, filled.withUnseen(Unseen.AVERAGE));
    }

    private static double orNothing(DoubleSupplier score) {
        try {
            return score.getAsDouble();
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageFindingMatch("is outside|not seen|NaN|Infinity|has no value");
            return NaN;
        }
    }

    private static double[] predicted(ModelFile model) {
        return Vectors.of(N, i -> orNothing(() -> model.predict(ROWS.select(new int[] {i}))[0]));
    }

    @ParameterizedTest
    @EnumSource
    void sqlGivesWhatPredictDoes(Database database) throws SQLException {
        for (String terms : TERMS) {
            for (ModelFile model : Lists.map(models(terms), ModelFile::of)) {
                assertThat(database.score(model, ROWS)).as(terms).containsExactly(predicted(model), within(1e-9));
            }
        }
    }

    @Test
    void soDoesTheScorerOfASavedModel() throws IOException {
        @Nullable String[] labels = labels();
        for (String terms : TERMS) {
            for (ModelFile model : Lists.map(models(terms), ModelFile::of)) {
                ByteArrayOutputStream file = new ByteArrayOutputStream();
                model.write(file);
                assertThat(file.toString(StandardCharsets.UTF_8)).containsPattern("\"version\" *: *3");
                GlmModel read = ModelFile.read(new ByteArrayInputStream(file.toByteArray()))
                        .glm()
                        .orElseThrow();
                double[] scores = Vectors.of(N, i -> {
                    Map<String, @Nullable Object> row =
                            new HashMap<>(Map.of("x", ROWS.numbers("x")[i], "z", ROWS.numbers("z")[i]));
                    row.put("g", labels[i]);
                    return orNothing(() -> read.scorer().score(row));
                });
                assertThat(scores).as(terms).containsExactly(predicted(model), within(1e-12));
                assertThat(Arrays.stream(scores).filter(Double::isFinite).count())
                        .isGreaterThan(N / 4);
            }
        }
    }

    @Test
    void reasonsAddUpToTheScore() {
        for (String terms : TERMS) {
            for (GlmModel model : models(terms)) {
                Scorer scorer = model.scorer();
                Map<String, Object> row = Map.of("x", terms.contains("is.na(x)") ? NaN : 0.7, "z", 0.8, "g", "a");
                double sum = scorer.reasons(row).values().stream()
                        .mapToDouble(part -> part)
                        .sum();
                assertThat(scorer.baseline() + sum).as(terms).isCloseTo(scorer.score(row), within(1e-9));
            }
        }
    }

    /** Fitted to y = 10 if x > 0.5, plus 2 min(z, 0.5) with 0 for a missing z, plus 100 unless g is a. */
    @Test
    void theyAreKeptInVersionThree() throws IOException {
        assertThat(ModelFile.read(Path.of("src", "test", "resources", "models", "3", "branches.json"))
                        .predict(TableFileTest.file("x,z,g\n0.5,0.25,a\n0.6,,b\n1.9,3,c\n,1,a\n")
                                .read()))
                .containsExactly(new double[] {0.5, 110, 111, NaN}, within(1e-9));
    }

    /** The fit is saturated, so a row's score is its level's response. */
    @ParameterizedTest
    @EnumSource
    void aBranchIsReadAsItsColumnWouldBe(Database database) throws SQLException {
        Table table = Table.of("x", new double[] {1, 1, 1, 0}, "y", new double[] {10, 20, 40, 80})
                .with("code", new String[] {"007", "012", "NA", "012"})
                .with("flag", new String[] {"yes", "no", "no", "yes"});
        GlmModel codes =
                Glm.of("y ~ ifelse(x > 0, code, 'none')").fit(table).model().withUnseen(Unseen.AVERAGE);
        Table numbers = Table.of("x", new double[] {1, 1}, "code", new double[] {7, 12});

        assertThat(codes.predict(numbers)).containsExactly(new double[] {10, 20}, within(1e-9));
        assertThat(database.score(ModelFile.of(codes), numbers)).containsExactly(new double[] {10, 20}, within(1e-9));
        assertThat(database.score(ModelFile.of(codes), table)).containsExactly(table.numbers("y"), within(1e-9));
        assertThat(codes.scorer().score(Map.of("x", 1, "code", 7))).isCloseTo(10, within(1e-9));
        GlmModel flags =
                Glm.of("y ~ factor(ifelse(x > 0, flag, 2))").fit(table).model().withUnseen(Unseen.AVERAGE);
        assertThat(flags.scorer().score(Map.of("x", 1, "flag", "yes"))).isCloseTo(10, within(1e-9));
    }

    @Test
    void aChoiceOfTwoColumnsOfTextIsAFactorAfterBy() {
        Table table = FitKind.table(1);

        assertThat(Glm.of("y ~ increasing(x, by=ifelse(z > 0.5, g, g), k=4)")
                        .fit(table)
                        .fitted())
                .containsExactly(
                        Glm.of("y ~ increasing(x, by=g, k=4)").fit(table).fitted(), within(1e-9));
    }
}
