package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;

/** Models that may not mean what their user thinks. Each is right as asked, and says what it did. */
class DoubtsTest {
    private static final int ROWS = 120;

    private final SplittableRandom random = new SplittableRandom(4);
    private final double[] x = Vectors.of(ROWS, i -> 1 + i % 12);
    private final double[] g = Vectors.of(ROWS, i -> 1 + i / 12 % 3);
    private final Table table =
            Table.of("x", x, "g", g, "y", Vectors.of(ROWS, i -> 20 + x[i] * (2.5 - g[i]) + random.nextDouble()));

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            y ~ increasing(x); gamma; link falls
            y ~ increasing(x) + g + x:g; gaussian; that term's alone
            y ~ cyclic(x, period=[1, 12]); gaussian; period
            y ~ smooth(x, by=g); gaussian; by=factor(g)
            """)
    void theFitWarns(String formula, String family, String words) {
        assertThat(Glm.of(formula).withFamily(Family.parse(family)).fit(table).warnings())
                .anyMatch(warning -> warning.contains(words));
    }

    @ParameterizedTest
    @ValueSource(strings = {"y ~ increasing(x) + g", "y ~ cyclic(x, period=12)", "y ~ factor(g) + smooth(x, by=g)"})
    void itsSoundNeighbourDoesNot(String formula) {
        assertThat(Glm.of(formula)
                        .withFamily(Family.gaussian().withLink(Link.LOG))
                        .fit(table)
                        .warnings())
                .noneMatch(warning -> warning.matches(".*(link|shape|period|by=).*"));
    }

    @Test
    void aColumnThatIsAFactorElsewhereIsOneAfterBy() {
        assertThat(Glm.of("y ~ factor(g) + smooth(x, by=g)").fit(table).fitted())
                .containsExactly(
                        Glm.of("y ~ factor(g) + smooth(x, by=factor(g))")
                                .fit(table)
                                .fitted(),
                        within(1e-9));
    }

    /** The curve is 2 log x exactly, so its slope is 2 in log x and 2/x in x. */
    @Test
    void aTermNamesTheScaleOfItsValuesAndSlopes() {
        FittedTerm term = Glm.of("y ~ increasing(log(x))")
                .fit(Table.of("x", x, "y", Vectors.of(ROWS, i -> 2 * Math.log(x[i]))))
                .model()
                .term("x");
        assertThat(term.variables()).containsExactly("log(x)");
        assertThat(new double[] {term.derivative(Math.log(4)), term.slopeAt(4)})
                .containsExactly(new double[] {2, 0.5}, within(1e-6));
    }

    /** The broken line min(x, 6) is feasible and all but a spline, so the fit must follow it. */
    @Test
    void aPlateauHoldsOnlyItsOwnStretchFlat() {
        double[] dose = Vectors.of(ROWS, i -> i / 12.0);
        double[] y = Vectors.of(ROWS, i -> Math.min(dose[i], 6));
        GlmFit fit = Glm.of("y ~ increasing(x)")
                .subjectTo("slope(x, on=[7.1, 9.9]) = 0")
                .fit(Table.of("x", dose, "y", y));
        assertThat(fit.fitted()).containsExactly(y, within(0.1));
        assertThat(fit.model().term("x").slopeAt(8.3)).isCloseTo(0, within(1e-9));
    }

    @Test
    void monthsAsRoundedYearsAreWholeSteps() {
        double[] noise = Samplers.normal(random, ROWS + 1);
        Table series = Table.of(
                "month",
                Vectors.of(ROWS, i -> i),
                "year",
                Vectors.of(ROWS, i -> 2000 + Math.rint(1000 * i / 12.0) / 1000),
                "y",
                Vectors.of(ROWS, i -> noise[i + 1] - noise[i]));
        double rho = Glm.of("y ~ 1")
                .withSerialErrors("month")
                .fit(series)
                .autocorrelation()
                .orElseThrow();
        assertThat(rho).isNegative();
        assertThat(Glm.of("y ~ 1")
                        .withSerialErrors("year")
                        .fit(series)
                        .autocorrelation()
                        .orElseThrow())
                .isCloseTo(rho, within(1e-6));
    }

    @Test
    void aCensoredDevianceIsMinusTwiceTheLogLikelihoodWithRandomEffectsToo() {
        GlmFit fit = Glm.of("Surv(y, x > 2) ~ x + (1 | g)")
                .withFamily(Family.lognormal())
                .fit(table);
        double[] eta = fit.model().population().predictLink(table);
        double scale = fit.model().scale().orElseThrow();
        double[] y = table.numbers("y");
        double logLikelihood = BruteForce.logLikelihood(
                table.text("g"), fit.model().randomEffects().get("g").standardDeviation(), (i, effect) -> {
                    double z = (Math.log(y[i]) - eta[i] - effect) / scale;
                    return x[i] > 2
                            ? -z * z / 2 - Math.log(Math.sqrt(2 * Math.PI) * scale * y[i])
                            : Math.log(Normal.below(-z));
                });
        assertThat(fit.deviance()).isCloseTo(-2 * logLikelihood, within(1e-5));
    }
}
