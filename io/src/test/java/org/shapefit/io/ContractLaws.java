package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.GlmModel;
import org.shapefit.glm.Interaction;
import org.shapefit.glm.Link;
import org.shapefit.glm.Scorer;
import org.shapefit.glm.Table;
import org.shapefit.glm.Unseen;
import org.shapefit.inference.Band;
import org.shapefit.inference.Bands;

/** The laws that every fit obeys, none of which needs a reference. */
final class ContractLaws {
    /** Two fits agree to this share of a figure's size. An automatic λ is found no more exactly. */
    private static final double SAME_FIT = 1e-5;

    /** Two ways of scoring one model differ only by rounding, and so does a shape or a bound from what it says. */
    private static final double ROUNDING = 1e-9;

    private final ContractModel model;
    private final Table table;
    private final GlmFit fit;

    ContractLaws(FitCall.Fitted fitted) {
        model = fitted.model();
        table = fitted.table();
        fit = fitted.fit();
    }

    void checkAll(List<Database> databases) throws SQLException {
        orderAndUnitsChangeNothing();
        aCountIsThatManyRowsAndNoWeightIsNoRow();
        anEqualityIsItsTwoInequalities();
        shapesAndBoundsHoldInTheFitAndItsBands();
        everyWayOfScoringAgrees(databases);
    }

    static void assertSame(String what, double[] actual, double[] expected, double share) {
        double size = Arrays.stream(expected)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        assertThat(actual).as(what).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i])
                    .as("%s, value %d", what, i)
                    .isCloseTo(expected[i], within(share * Math.max(size, share)));
        }
    }

    /** Returns the means on a grid, their pointwise limits, and the degrees of freedom. */
    private List<double[]> curve(GlmFit fit, Table grid, double unit) {
        if (model.isShrunk()) {
            return List.of(Vectors.scaled(1 / unit, fit.model().predict(grid)), new double[] {fit.edf()});
        }
        Band band = Bands.of(fit.model()).pointwise(grid, 0.9);
        return List.of(
                Vectors.scaled(1 / unit, band.estimate()),
                Vectors.scaled(1 / unit, band.lower()),
                Vectors.scaled(1 / unit, band.upper()),
                new double[] {fit.edf()});
    }

    private void assertSameCurve(String law, GlmFit expected, List<double[]> actual) {
        List<double[]> own = curve(expected, ContractData.grid(), 1);
        for (int k = 0; k < own.size(); k++) {
            assertSame(
                    law + ": " + List.of("mean", "lower", "upper", "edf").get(k), actual.get(k), own.get(k), SAME_FIT);
        }
    }

    private void assertSameFit(String law, GlmFit actual, GlmFit expected) {
        assertSameCurve(law, expected, curve(actual, ContractData.grid(), 1));
        Map<String, ToDoubleFunction<GlmFit>> figures = Map.of(
                "deviance", GlmFit::deviance,
                "null deviance", GlmFit::nullDeviance,
                "AIC", GlmFit::aic,
                "dispersion", GlmFit::dispersion,
                "residual degrees", GlmFit::residualDegrees,
                "error", own -> model.isShrunk() ? 0 : own.standardErrors().get("g[c]"));
        figures.forEach((name, figure) -> assertSame(
                law + ": " + name,
                new double[] {figure.applyAsDouble(actual)},
                new double[] {figure.applyAsDouble(expected)},
                SAME_FIT));
        assertThat(Lists.map(actual.interactions(), Interaction::term))
                .as(law)
                .isEqualTo(Lists.map(expected.interactions(), Interaction::term));
        assertThat(actual.warnings()).as(law).isEqualTo(expected.warnings());
    }

    private void orderAndUnitsChangeNothing() {
        double unit = model.response().power == 0 ? 1 : 1e-6;
        boolean additive = model.response().family.link() == Link.IDENTITY;
        UnaryOperator<Table> inOtherUnits = given -> {
            Table other = ContractData.changed(
                    ContractData.changed(given, "x", x -> 1e9 * (x + 3)), "e", e -> additive ? unit * e : e);
            return ContractData.changed(ContractData.changed(other, "y", y -> unit * y), "cost", cost -> unit * cost);
        };
        Table other = inOtherUnits.apply(table.select(IntStream.range(0, table.rows())
                .map(i -> (i * 37 + 11) % table.rows())
                .toArray()));
        assertSameCurve(
                "order and units", fit, curve(model.fit(other).fit(), inOtherUnits.apply(ContractData.grid()), unit));
    }

    private void aCountIsThatManyRowsAndNoWeightIsNoRow() {
        if (!model.has(Feature.Option.SERIAL) && !model.has(Feature.Option.COVARIANCE)) {
            ContractModel counted = model.with(Feature.Option.COUNTS);
            assertSameFit(
                    "counts",
                    counted.fit(ContractData.withWeightless(table, "m")).fit(),
                    counted.fit(ContractData.repeated(table)).fit());
        }
        if (!model.has(Feature.Option.COVARIANCE) && model.response() != Feature.Response.CONDITIONAL) {
            Table weighted = model.has(Feature.Option.WEIGHTS) ? table : ContractData.changed(table, "w", weight -> 1);
            assertSameFit(
                    "weight 0",
                    model.with(Feature.Option.WEIGHTS)
                            .fit(ContractData.withWeightless(weighted, "w"))
                            .fit(),
                    fit);
        }
    }

    private void anEqualityIsItsTwoInequalities() {
        if (model.has(Feature.Option.EQUALITY)) {
            assertSameFit(
                    "two inequalities",
                    model.glm(table, "2*g[b] >= g[c]; 0.5*g[c] >= g[b]").fit(table),
                    fit);
            assertSame(
                    "the equality",
                    new double[] {2 * fit.coefficients().get("g[b]")},
                    new double[] {fit.coefficients().get("g[c]")},
                    ROUNDING);
        }
    }

    private static void assertRises(String what, double[] values, double size) {
        for (int i = 1; i < values.length; i++) {
            assertThat(values[i]).as("%s, value %d", what, i).isGreaterThanOrEqualTo(values[i - 1] - ROUNDING * size);
        }
    }

    /** A line and a varying coefficient claim no shape, and a surface's band none. */
    private void shapesAndBoundsHoldInTheFitAndItsBands() {
        if (model.terms() == Feature.Terms.LINEAR || model.terms() == Feature.Terms.VARYING) {
            return;
        }
        Table grid = ContractData.grid();
        double[] means = fit.model().predict(ContractData.changed(grid, "x", x -> 3 * x - 1));
        double size = Vectors.largest(fit.model().predict(grid));
        assertRises("the mean", means, size);
        if (model.terms() == Feature.Terms.SURFACE
                || model.isShrunk()
                || !fit.interactions().isEmpty()) {
            return;
        }
        Band whole = Bands.of(fit.model()).pointwise(grid, 0.9);
        assertRises("the lower limit", whole.lower(), size);
        assertRises("the upper limit", whole.upper(), size);
        if (model.terms() == Feature.Terms.BINS) {
            return;
        }
        // The cap is on the term's own height, and is half of what it would rise.
        double[] free = fit.model().term("x").values(grid);
        double cap = (free[free.length - 1] - free[0]) / 2;
        GlmModel capped = model.glm(table)
                .subjectTo("term(x, 0) = 0")
                .subjectTo(Combination.term("x").atMost(cap))
                .fit(table)
                .model();
        Band band = Bands.of(capped).forTerm("x").pointwise(grid, 0.9);
        assertRises("the lower limit under a cap", band.lower(), size);
        assertRises("the upper limit under a cap", band.upper(), size);
        Band term =
                Bands.of(reloaded(capped)).forTerm("x").pointwise(ContractData.changed(grid, "x", x -> 1.25 * x), 0.9);
        double reach = model.terms() == Feature.Terms.SPLINE ? cap : 0;
        for (int i = 0; i < grid.rows(); i++) {
            double beyond = i > 0.8 * (grid.rows() - 1) ? reach : 0;
            assertThat(new double[] {term.lower()[i], term.estimate()[i], term.upper()[i]})
                    .as("the cap, value %d", i)
                    .isSorted();
            assertThat(term.lower()[i]).as("the lower limit under the cap").isGreaterThanOrEqualTo(-ROUNDING);
            assertThat(term.upper()[i])
                    .as("the upper limit under the cap")
                    .isLessThanOrEqualTo(cap + beyond + ROUNDING);
        }
    }

    private static GlmModel reloaded(GlmModel given) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ModelFile.of(given).write(bytes);
            return ModelFile.read(new ByteArrayInputStream(bytes.toByteArray()))
                    .glm()
                    .orElseThrow();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Blank, unseen and out-of-range values, alone and together, score alike in every way or are refused by name. */
    private void everyWayOfScoringAgrees(List<Database> databases) throws SQLException {
        Table rows = ContractData.awkward();
        GlmModel saved = reloaded(fit.model());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> saved.predict(rows))
                .withMessageContainingAll("'new'", "'g'");
        for (Unseen rule : List.of(Unseen.MISSING, Unseen.AVERAGE)) {
            GlmModel own = saved.withUnseen(rule);
            double[] expected = fit.model().withUnseen(rule).predict(rows);
            assertThat(own.predict(rows)).as("a saved model").isEqualTo(expected);
            assertThat(ModelFile.of(own).forScoring().predict(rows))
                    .as("for scoring only")
                    .isEqualTo(expected);
            if (!model.isShrunk()) {
                assertThat(Bands.of(own).pointwise(rows, 0.9).upper())
                        .as("a saved band")
                        .isEqualTo(Bands.of(fit.model().withUnseen(rule))
                                .pointwise(rows, 0.9)
                                .upper());
            }
            Scorer scorer = own.scorer();
            for (int i = 0; i < rows.rows(); i++) {
                Map<String, @Nullable Object> row = ScoringContractTest.row(rows, i);
                boolean blank = scorer.columns().stream()
                        .map(row::get)
                        .anyMatch(value -> value == null || value.equals(Double.NaN));
                boolean none = (blank && !model.has(Feature.Option.MISSING))
                        || (rule == Unseen.MISSING && "new".equals(row.get("g")));
                assertThat(Double.isNaN(expected[i]))
                        .as("no prediction for %s", row)
                        .isEqualTo(none);
            }
            ScoringContractTest.assertScores(ModelFile.of(own), rows, rule == Unseen.AVERAGE ? databases : List.of());
        }
    }
}
