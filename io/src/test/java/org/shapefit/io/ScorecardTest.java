package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Scorecard;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

class ScorecardTest {
    private static final int ROWS = 1500;
    private static final Table DATA = data();

    private static Table data() {
        SplittableRandom random = new SplittableRandom(5);
        double[] age = Vectors.of(ROWS, row -> 18 + random.nextInt(60));
        double[] income = Vectors.of(ROWS, row -> 30_000 * Math.exp(random.nextGaussian() / 2));
        double[] eta = Vectors.of(
                ROWS,
                row -> 0.03 * (age[row] - 45)
                        + Math.log(income[row] / 30_000) * age[row] / 45
                        + 0.4 * (row % 7 % 3)
                        - 1);
        return Table.builder()
                .add("age", age)
                .add("income", income)
                .add("debt", Vectors.of(ROWS, row -> row % 10 == 0 ? Double.NaN : eta[row] + random.nextGaussian()))
                .add(
                        "region",
                        IntStream.range(0, ROWS)
                                .mapToObj(row -> row % 13 == 0 ? null : "r" + row % 7 % 3)
                                .toArray(String[]::new))
                .add("kids", Vectors.of(ROWS, row -> row % 4))
                .add("years", random.doubles(ROWS, 0.5, 2).toArray())
                .add("w", Vectors.of(ROWS, row -> 1 + row % 3))
                .add("n", Vectors.of(ROWS, row -> 1 + row % 5))
                .add("bad", Vectors.of(ROWS, row -> random.nextDouble() < 1 / (1 + Math.exp(-eta[row])) ? 1 : 0))
                .add("rare", Vectors.of(ROWS, row -> age[row] < 25 || row % 4 == 0 ? 0 : random.nextInt(2)))
                .add("cost", Vectors.of(ROWS, row -> Math.exp(eta[row] + random.nextGaussian() / 2)))
                .build();
    }

    private static Glm glm(String family, String formula) {
        return Glm.of(formula).withFamily(Family.parse(family)).withMissingLevels();
    }

    private static Table linesOf(Scorecard card, String variable) {
        Table lines = card.table();
        String[] names = lines.text("variable");
        return lines.filter(line -> variable.equals(names[line]));
    }

    /** Reads a band's label as a person would. */
    private static boolean holds(String band, Column column, int row) {
        if (column.isMissing(row)) {
            return band.endsWith("(missing)");
        }
        String own = band.replace(" or (missing)", "");
        if (!own.contains(", ")) {
            return own.equals(column.label(row));
        }
        double x = ((Column.Numbers) column).values()[row];
        double[] ends = Arrays.stream(own.substring(1, own.length() - 1)
                        .replace("Inf", "Infinity")
                        .split(", "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return (x > ends[0] || (x == ends[0] && own.startsWith("[")))
                && (x < ends[1] || (x == ends[1] && own.endsWith("]")));
    }

    /** Scores the rows from the printed table alone. */
    private static double[] byHand(Table lines, String figure) {
        Frame rows = Access.get().frame(DATA);
        double[] values = lines.numbers(figure);
        double[] sums = Vectors.filled(ROWS, values[0]);
        for (int line = 1; line < lines.rows(); line++) {
            BitSet inside = Vectors.where(ROWS, row -> true);
            for (String suffix : lines.names().contains("band2") ? List.of("", "2") : List.of("")) {
                String variable = lines.text("variable" + suffix)[line];
                String band = lines.text("band" + suffix)[line];
                inside.and(Vectors.where(ROWS, row -> variable == null || holds(band, rows.column(variable), row)));
            }
            double value = values[line];
            inside.stream().forEach(row -> sums[row] += value);
        }
        return sums;
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            binomial; bad ~ increasing(age) + log(income) + debt + region
            gamma;    cost ~ increasing(age, income) + region * debt
            gaussian; cost ~ 0 + region + increasing(income, by=region) + I(age > 40):debt
            ordinal;  kids ~ age + region
            weibull;  cost ~ age + (1 | region)
            gaussian; cost ~ 1
            """)
    void theModelItsFileAndItsSqlScoreAsThePrintedTableDoes(String family, String formula)
            throws IOException, SQLException {
        GlmFit fit = glm(family, formula).withWeights("w").fit(DATA);
        Scorecard card = Scorecard.of(fit);
        GlmModel model = NoEventsTest.reread(card.model());
        double[] link = byHand(card.table(), "effect");
        assertThat(model.predictLink(DATA)).containsExactly(link, within(1e-9));
        for (Database database : Database.EMBEDDED) {
            assertThat(database.score(ModelFile.of(model), DATA))
                    .containsExactly(card.model().predict(DATA), within(1e-9));
        }
        double[] away = Vectors.minus(link, fit.model().predictLink(DATA));
        double[] w = DATA.numbers("w");
        assertThat(card.error())
                .isCloseTo(Math.sqrt(Vectors.dot(w, Vectors.product(away, away)) / Vectors.sum(w)), within(1e-9));
        assertThat(card.largestError()).isCloseTo(Vectors.largest(away), within(1e-9));
        assertThat(model.scorer().baseline()).isCloseTo(Vectors.dot(w, link) / Vectors.sum(w), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "region * factor(kids)",
                "kids + I(income >= 31234.5) + I(age == 30)",
                "factor(cut(age, c(0, 25, 40.5, Inf), labels=FALSE)) * region",
                "cut(log(income), 4, labels=FALSE) + cut(debt, c(-Inf, 0, Inf), right=FALSE, labels=FALSE)"
            })
    void stepsAreExact(String terms) throws SQLException {
        GlmFit fit = glm("gaussian", "cost ~ " + terms).fit(DATA);
        Scorecard card = Scorecard.of(fit);
        double[] expected = fit.model().predictLink(DATA);
        assertThat(byHand(card.table(), "effect")).containsExactly(expected, within(1e-9));
        assertThat(Database.SQLITE.score(ModelFile.of(card.model()), DATA)).containsExactly(expected, within(1e-9));
        assertThat(card.notes()).contains("The table is exact on the fitted rows.");
    }

    @Test
    void aStepKeepsItsOwnEdgesBesideACurve() {
        assertThat(linesOf(
                                Scorecard.of(Glm.of("cost ~ factor(cut(age, c(0, 25, 40.5, Inf), labels=FALSE))")
                                        .fit(DATA)),
                                "age")
                        .text("band"))
                .containsExactly("(-Inf, 25]", "(25, 40.5]", "(40.5, Inf)");
        assertThat(linesOf(
                                Scorecard.of(Glm.of("cost ~ income + I(income >= 31234.5)")
                                        .fit(DATA)),
                                "income")
                        .text("band"))
                .anyMatch(band -> band.startsWith("[31234.5, "));
    }

    @Test
    void aCurveGetsFewRoundBandsThatKeepItsShape() {
        GlmFit fit = Glm.of("cost ~ increasing(income) + increasing(age)").fit(DATA);
        Scorecard card = Scorecard.of(fit);
        Table income = linesOf(card, "income");
        assertThat(income.rows()).isBetween(4, 10);
        assertThat(income.numbers("effect")).isSorted();
        assertThat(income.text("band")).allMatch(band -> band.matches(".*(000|Inf)\\)"));
        Scorecard coarse = card.withMostBands(3);
        assertThat(linesOf(coarse, "income").rows()).isEqualTo(3);
        assertThat(coarse.error()).isGreaterThan(card.error());
        double[] residuals = Vectors.minus(DATA.numbers("cost"), coarse.model().predict(DATA));
        assertThat(coarse.addedDeviance()).isCloseTo(Vectors.dot(residuals, residuals) - fit.deviance(), within(1e-6));
    }

    /** A line on evenly spread values is best cut evenly, and a band's value is the line at its middle. */
    @Test
    void aStraightLineIsCutEvenly() {
        double[] x = Vectors.of(100, i -> i);
        Scorecard card = Scorecard.of(Glm.of("y ~ x").fit(Table.of("x", x, "y", x)));
        assertThat(linesOf(card.withMostBands(4), "x").text("band"))
                .containsExactly("(-Inf, 25)", "[25, 50)", "[50, 75)", "[75, Inf)");
        assertThat(card.withEdges("x", 10, 500).model().predict(Table.of("x", new double[] {3, 10, 600})))
                .containsExactly(new double[] {4.5, 54.5, 500}, within(1e-9));
    }

    @Test
    void pointsOfASurfaceStayMonotone() {
        GlmModel points = Scorecard.of(
                        glm("binomial", "bad ~ increasing(age, income)").fit(DATA))
                .withPoints(600, 50, 20)
                .pointsModel();
        double[] grid = points.predict(Table.of(
                "age",
                Vectors.of(3600, k -> 18 + k % 60),
                "income",
                Vectors.of(3600, k -> 2000.0 * Math.floorDiv(k, 60))));
        assertThat(IntStream.range(0, 3600))
                .allMatch(k -> (k % 60 == 0 || grid[k] <= grid[k - 1]) && (k < 60 || grid[k] <= grid[k - 60]));
    }

    /** Odds of 4, 1 and 16 to 1 against the event are 20 points apart for each doubling. */
    @Test
    void pointsFollowTheirScale() {
        Table cells =
                Table.of("g", new double[] {1, 2, 3}, "y", new double[] {20, 10, 1}, "n", new double[] {100, 20, 17});
        Scorecard card = Scorecard.of(Glm.of("y ~ factor(g)")
                        .withFamily(Family.binomial())
                        .withTrials("n")
                        .fit(cells))
                .withPoints(600, 8, 20);
        assertThat(card.table().numbers("points")).containsExactly(580, 0, -40, 40);
        assertThat(card.table().numbers("exposure")).containsExactly(137, 100, 20, 17);
        assertThat(card.table().numbers("relativity")).containsExactly(new double[] {0.25, 1, 4, 0.25}, within(1e-9));
        assertThat(card.table().text("note")).containsExactly(null, "base level", null, null);
        assertThat(card.pointsModel().predict(cells)).containsExactly(580, 540, 620);
    }

    @Test
    void wholePointsAgreeWithTheProbabilitiesAndTheSql() throws IOException, SQLException {
        Scorecard card = Scorecard.of(glm("binomial", "bad ~ increasing(age) + region * debt + offset(-0.5 * years)")
                        .fit(DATA))
                .withPoints(600, 50, 20);
        GlmModel model = NoEventsTest.reread(card.pointsModel());
        double[] points = model.predict(DATA);
        double slope = 20 / Math.log(2);
        assertThat(points)
                .containsExactly(
                        Vectors.step(byHand(card.table(), "points"), slope / 2, DATA.numbers("years")), within(1e-9));
        assertThat(points)
                .containsExactly(
                        Vectors.map(card.model().predict(DATA), p -> 600 + slope * Math.log((1 - p) / p / 50)),
                        within(1e-9));
        assertThat(Database.DUCKDB.score(ModelFile.of(model), DATA)).containsExactly(points, within(1e-9));
    }

    @Test
    void exposureHasWeightsCountsAndTheOffset() {
        Scorecard card = Scorecard.of(glm("poisson", "bad ~ factor(kids) + offset(log(years))")
                .withWeights("w")
                .withCounts("n")
                .fit(DATA));
        double[] each = Vectors.product(DATA.numbers("years"), Vectors.product(DATA.numbers("w"), DATA.numbers("n")));
        assertThat(linesOf(card, "kids").numbers("exposure"))
                .containsExactly(
                        Vectors.of(4, k -> Vectors.sum(Vectors.of(ROWS, row -> row % 4 == k ? each[row] : 0))),
                        within(1e-8));
    }

    @Test
    void bandsWithNoEventsAreMarkedAndNotMixedWithOthers() {
        GlmFit fit = glm("binomial", "rare ~ increasing(age, smooth=false) + factor(kids) + income")
                .fit(DATA);
        Scorecard card = Scorecard.of(fit);
        assertThat(linesOf(card, "kids").text("note")).containsExactly("no finite estimate", "base level", null, null);
        assertThat(linesOf(card, "age").text("band")[0]).isEqualTo("(-Inf, 25)");
        assertThat(card.model().unboundedRows(DATA)).containsExactly(fit.model().unboundedRows(DATA));
        assertThat(card.largestError()).isLessThan(0.5);
    }

    @Test
    void anInfiniteSlopeStillPartsItsRows() {
        double[] y = {0, 0, 0, 1, 1, 1};
        Table separated = Table.of("x", new double[] {-3, -2, -1, 1, 2, 3}, "y", y);
        assertThat(Scorecard.of(glm("binomial", "y ~ x").fit(separated)).model().predict(separated))
                .containsExactly(y, within(1e-6));
    }

    @Test
    void whatCannotBeTabledIsRefusedByName() {
        Scorecard triple = Scorecard.of(Glm.of("cost ~ age:income:kids").fit(DATA));
        assertThatIllegalArgumentException()
                .isThrownBy(triple::table)
                .withMessageContaining("age:income:kids cannot be tabled");
        Scorecard card = Scorecard.of(Glm.of("cost ~ age + region").fit(DATA));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> card.withPoints(600, 50, 20))
                .withMessageContaining("logit");
        assertThatIllegalArgumentException().isThrownBy(card::pointsModel).withMessageContaining("no points");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> card.withEdges("age", 3, 2))
                .withMessageContaining("must rise");
        assertThatIllegalArgumentException()
                .isThrownBy(card.withEdges("region", 1)::table)
                .withMessageContaining("is a factor");
        assertThatIllegalArgumentException()
                .isThrownBy(card.withEdges("aeg", 1)::table)
                .withMessageContaining("aeg");
    }

    /**
     * The log-likelihood of a Weibull time with z = (log t − η)/σ is z − exp(z) for an event, and −exp(z) if censored.
     */
    @Test
    void theAddedDevianceOfCensoredTimesAllowsForTheCensoring() {
        GlmFit fit = glm("weibull", "Surv(cost, bad) ~ age").fit(DATA);
        Scorecard card = Scorecard.of(fit).withMostBands(3);
        double scale = Math.exp(fit.coefficients().get("Log(scale)"));
        double[] logTimes = Vectors.map(DATA.numbers("cost"), Math::log);
        ToDoubleFunction<GlmModel> deviance = model -> {
            double[] z = Vectors.scaled(1 / scale, Vectors.minus(logTimes, model.predictLink(DATA)));
            return 2 * (Vectors.sum(Vectors.map(z, Math::exp)) - Vectors.dot(DATA.numbers("bad"), z));
        };
        assertThat(card.addedDeviance())
                .isCloseTo(deviance.applyAsDouble(card.model()) - deviance.applyAsDouble(fit.model()), within(1e-8));
    }
}
