package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** Errors where the rows or clusters are far from alike. */
class UnequalUnitsTest {
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);

    private final SplittableRandom random = new SplittableRandom(7);

    /**
     * A weighted mean's rows hold the shares w²/Σw² of its variance. Four rows of weight 30 among 96 of weight 1 give
     * Σs² = 4 (900/3696)², from the heavy rows, and Student's multiplier follows from the rule in docs/intervals.md.
     */
    @Test
    void aFewHeavyRowsLeaveFewDegreesOfFreedom() {
        Table table = Table.of("y", Samplers.normal(random, 100), "w", Vectors.of(100, i -> i % 25 == 0 ? 30 : 1));
        GlmFit fit = Glm.of("y ~ 1").withWeights("w").withRobustErrors().fit(table);
        double degrees = 1 / (1.0 / 99 + 4 * Math.pow(900.0 / 3696, 2) - 3.0 / 100);
        Interval interval = Profile.ofCoefficient(fit, "(Intercept)").interval(0.95);
        assertThat((interval.upper() - interval.lower())
                        / 2
                        / fit.standardErrors().get("(Intercept)"))
                .isCloseTo(Tails.multiplier(0.95, degrees), within(1e-6));
    }

    @Test
    void samplingWeightsDoNotInflateATestOrPassForJumps() {
        int rejected = 0;
        int warned = 0;
        for (int sample = 0; sample < 40; sample++) {
            double[] weights = Vectors.map(Samplers.normal(random, 200), z -> Math.exp(1.6 * z));
            Table table = Table.of("x", random.doubles(200).toArray(), "w", weights, "y", Samplers.normal(random, 200));
            GlmFit fit = Glm.of("y ~ increasing(x, k=8)")
                    .withWeights("w")
                    .withRobustErrors()
                    .fit(table);
            rejected += TEST.ofTerm(fit, "x").typeA().orElseThrow().pValue() < 0.05 ? 1 : 0;
            warned += Bands.of(fit.model()).pointwise(table, 0.95).warnings().size();
        }
        // A count of 6 or more has a chance of 1.4% at the nominal rate.
        assertThat(rejected).isLessThan(6);
        assertThat(warned).isLessThan(3);
    }

    /** The clusters' means lie about a straight line, which a smoother of 400 independent rows would not believe. */
    @Test
    void aCurveDoesNotFollowSingleClusters() {
        double[] effects = Samplers.normal(random, 20);
        Table table = Table.of(
                "g", Vectors.of(400, i -> i % 20),
                "x", Vectors.of(400, i -> i % 20),
                "y", Vectors.of(400, i -> 0.1 * (i % 20) + effects[i % 20] + 0.3 * random.nextGaussian()));
        assertThat(Glm.of("y ~ smooth(x)").fit(table).edf()).isGreaterThan(12);
        assertThat(Glm.of("y ~ smooth(x)").withClusters("g").fit(table).edf()).isLessThan(4);
    }

    /**
     * With normal errors of scale 0.1 + x and exponential x, the median's slope has the variance ¼ A⁻¹ X'X A⁻¹, where A
     * weights each row by its density at 0 (Koenker, 2005, 3.2.3). One density for all rows gives half that error.
     */
    @Test
    void aQuantilesErrorsFollowAFan() {
        int n = 4000;
        double[] x = Vectors.of(n, i -> -Math.log((i + 0.5) / n));
        double[] y = Vectors.map(x, own -> own + (0.1 + own) * random.nextGaussian());
        double[] density = Vectors.map(x, own -> Normal.density(0) / (0.1 + own));
        double centre = Vectors.dot(density, x) / Vectors.sum(density);
        double[] squares = Vectors.map(x, own -> Math.pow(own - centre, 2));
        double expected = Math.sqrt(Vectors.sum(squares) / 4) / Vectors.dot(density, squares);
        GlmFit fit = Glm.of("y ~ x").withFamily(Family.quantile(0.5)).fit(Table.of("x", x, "y", y));
        assertThat(fit.standardErrors().get("x")).isCloseTo(expected, withinPercentage(15));
        assertThat(fit.warnings()).isEmpty();
        assertThat(Glm.of("y ~ x")
                        .withFamily(Family.parse("huber"))
                        .fit(Table.of("x", x, "y", y))
                        .warnings())
                .anyMatch(warning -> warning.contains("unequal variance"));
    }

    /** Nearly every sample of the null would lack one of the eight levels that a single row has. */
    @Test
    void rareLevelsDoNotStopASimulatedNull() {
        double[] y = Vectors.of(60, i -> i % 7 == 3 && i < 56 ? 3 + Math.floorDiv(i * 3, 7) % 8 : 1 + i % 2);
        GlmFit fit = Glm.of("y ~ x").withFamily(Family.ordinal()).fit(Table.of("x", Vectors.of(60, i -> i), "y", y));
        TestReport report = TEST.withSimulatedNull(99).of(fit, "x >= 0");
        assertThat(report.warnings()).isEmpty();
        assertThat(report.typeA().orElseThrow().pValue()).isGreaterThan(0.2);
    }
}
