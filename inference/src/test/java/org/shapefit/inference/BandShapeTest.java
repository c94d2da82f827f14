package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** What bands take from a curve's shape, from the edge of the data, and from a given covariance. */
class BandShapeTest {
    private static Band pointwise(GlmFit fit, double... x) {
        return Bands.of(fit.model()).pointwise(Table.of("x", x), 0.95);
    }

    @ParameterizedTest
    @ValueSource(strings = {"increasing(x)", "increasing_convex(x)", "increasing(x, smooth=false)"})
    void bothLimitsOfARisingCurveRiseAndHoldTheEstimate(String term) {
        double[] grid = Vectors.of(301, k -> -0.25 + k / 200.0);
        for (int seed = 0; seed < 10; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] x = Vectors.of(120, i -> random.nextInt(15) / 14.0);
            GlmFit fit = Glm.of("y ~ " + term)
                    .fit(Table.of(
                            "x", x, "y", Vectors.of(120, i -> 3 * Math.max(0, x[i] - 0.5) + random.nextGaussian())));
            Band band = pointwise(fit, grid);
            double[] lower = band.lower();
            double[] upper = band.upper();
            for (int k = 51; k <= 250; k++) {
                assertThat(Math.min(lower[k] - lower[k - 1], upper[k] - upper[k - 1]))
                        .isGreaterThan(-1e-9);
                assertThat(band.estimate()[k]).isBetween(lower[k], upper[k]);
            }
            assertThat(upper[300]).isGreaterThan(upper[250]);
            assertThat(lower[0]).isLessThan(lower[50]);
            assertThat(band.warnings()).anyMatch(warning -> warning.startsWith("100 rows lie beyond"));
        }
    }

    @Test
    void aGroupWithEveryEventBorrowsItsNeighboursLimit() {
        Table table =
                Table.of("x", new double[] {1, 2, 3}, "y", new double[] {5, 12, 20}, "n", new double[] {20, 20, 20});
        Band band = pointwise(
                Glm.of("y ~ increasing(x, smooth=false)")
                        .withFamily(Family.binomial())
                        .withTrials("n")
                        .fit(table),
                3);
        // Wald's lower limit for 12 of 20: the logit log(12/8) less 1.96 √(1/12 + 1/8).
        assertThat(band.lower()[0])
                .isGreaterThanOrEqualTo(1 / (1 + Math.exp(1.959964 * Math.sqrt(1.0 / 12 + 1.0 / 8)) / 1.5) - 1e-6)
                .isLessThan(0.83);
    }

    @Test
    void aPredictionBandDoesNotDependOnTheFactorOfAGivenCovariance() {
        SplittableRandom random = new SplittableRandom(1);
        Table table = Table.of("x", random.doubles(30).toArray(), "y", Samplers.normal(random, 30));
        Glm line = Glm.of("y ~ x");
        assertThat(Bands.of(line.withCovariance(Matrices.scaled(100, Matrices.identity(30)))
                                .fit(table)
                                .model())
                        .prediction(table, 0.95)
                        .upper())
                .containsExactly(
                        Bands.of(line.fit(table).model())
                                .prediction(table, 0.95)
                                .upper(),
                        within(1e-9));
    }

    @Test
    void aJumpIsReportedAndASmoothRiseIsNot() {
        SplittableRandom random = new SplittableRandom(2);
        double[] x = random.doubles(1000).toArray();
        Glm curve = Glm.of("y ~ increasing(x)");
        assertThat(pointwise(
                                curve.fit(Table.of(
                                        "x",
                                        x,
                                        "y",
                                        Vectors.of(1000, i -> (x[i] > 0.6 ? 6 : 0) + random.nextGaussian()))),
                                0.5)
                        .warnings())
                .singleElement()
                .asString()
                .containsPattern("jump in increasing\\(x\\) near 0\\.(59|6)");
        assertThat(pointwise(
                                curve.fit(Table.of(
                                        "x",
                                        x,
                                        "y",
                                        Vectors.of(
                                                1000, i -> 3 * Math.tanh(5 * (x[i] - 0.6)) + random.nextGaussian()))),
                                0.5)
                        .warnings())
                .isEmpty();
    }
}
