package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;
import org.shapefit.core.internal.probability.Tails;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.inference.internal.mixture.LevelProbabilities;
import org.shapefit.inference.internal.simulation.Simulation;
import org.shapefit.isotonic.Isotonic;

/** Tests and bands of models with a large factor or a long unsmoothed term. */
class LargeModelTest {
    private static final int LEVELS = 700;
    private static final int EACH = 4;
    private static final int ROWS = LEVELS * EACH;
    private static final ConstrainedTest TEST = ConstrainedTest.create().withProjections(1000);
    private static final double[] G = Vectors.of(ROWS, i -> i % LEVELS);
    private static final double[] X = new SplittableRandom(1).doubles(ROWS).toArray();
    private static final double[] NOISE = Samplers.normal(new SplittableRandom(2), ROWS);

    private static Table table(IntToDoubleFunction mean) {
        return Table.of("g", G, "x", X, "y", Vectors.of(ROWS, i -> mean.applyAsDouble(i) + NOISE[i]));
    }

    private static double[] within(double[] values) {
        double[] means = new double[LEVELS];
        IntStream.range(0, ROWS).forEach(i -> means[i % LEVELS] += values[i] / EACH);
        return Vectors.of(ROWS, i -> values[i] - means[i % LEVELS]);
    }

    private static double squares(double[] values) {
        double mean = Vectors.sum(values) / values.length;
        return Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum();
    }

    /** The closed form of the one-way analysis of variance. */
    @Test
    void aLargeFactorGetsItsFTest() {
        TestResult test = TEST.ofTerm(Glm.of("y ~ factor(g)").fit(table(i -> 0)), "g")
                .equality()
                .orElseThrow();
        double error = squares(within(NOISE));
        assertThat(test.statistic())
                .isCloseTo((squares(NOISE) - error) / (LEVELS - 1) / (error / (ROWS - LEVELS)), withinPercentage(1e-8));
        assertThat(test.law()).contains("699 and 2100");
    }

    /** The closed form of the analysis of covariance: σ²(1/m + (x − x̄)²/Sxx), within the level. */
    @Test
    void bandsBesideALargeFactorAreThoseOfCovarianceAnalysis() {
        GlmFit fit = Glm.of("y ~ factor(g) + x").fit(table(i -> Math.sin(G[i]) + X[i]));
        double[] levels = {0, 5, 699};
        Table at = Table.of("g", levels, "x", new double[] {2, 2, 2});
        Band band = Bands.of(fit.model()).pointwise(at, 0.95);
        double[] centred = within(X);
        double multiplier = Tails.multiplier(0.95, ROWS - LEVELS - 1);
        for (int k = 0; k < levels.length; k++) {
            int row = (int) levels[k];
            double variance =
                    fit.dispersion() * (1.0 / EACH + Math.pow(2 - (X[row] - centred[row]), 2) / squares(centred));
            assertThat((band.upper()[k] - band.lower()[k]) / 2)
                    .isCloseTo(multiplier * Math.sqrt(variance), withinPercentage(1e-8));
        }
        // Three nearly independent levels: Šidák's multiplier is 2.39.
        Band joint = Bands.of(fit.model()).simultaneous(at, 0.95);
        assertThat((joint.upper()[0] - joint.lower()[0]) / (band.upper()[0] - band.lower()[0]) * multiplier)
                .isCloseTo(2.39, Offset.offset(0.05));
    }

    /** Adding any effects of the levels changes nothing, and a fall is still found. */
    @Test
    void aShapeIsTestedWithinTheLevelsOfALargeFactor() {
        Glm glm = Glm.of("y ~ increasing(x) + factor(g)");
        IntToDoubleFunction dip = i -> X[i] > 0.5 ? -0.15 : 0;
        TestResult plain = TEST.ofTerm(glm.fit(table(dip)), "x").typeB().orElseThrow();
        TestResult shifted = TEST.ofTerm(glm.fit(table(i -> dip.applyAsDouble(i) + 100 * Math.sin(G[i]))), "x")
                .typeB()
                .orElseThrow();
        assertThat(shifted.statistic()).isCloseTo(plain.statistic(), withinPercentage(1e-4));
        assertThat(plain.pValue()).isLessThan(0.05);
    }

    /** Bartholomew's statistic by pooling, with the Stirling weights, whose first two are 1/k and H(k − 1)/k. */
    @Test
    void thousandsOfValuesAloneGetTheExactTest() {
        Table table = table(i -> 0);
        TestReport report =
                TEST.ofTerm(Glm.of("y ~ increasing(x, smooth=false)").fit(table), "x");
        TestResult test = report.typeA().orElseThrow();
        assertThat(test.statistic())
                .isCloseTo(
                        squares(Isotonic.of(Shape.INCREASING).fit(X, NOISE).fitted()) / squares(NOISE),
                        withinPercentage(1e-6));
        double[] weights = test.weights().orElseThrow().values();
        assertThat(weights[0]).isCloseTo(1.0 / ROWS, withinPercentage(1e-8));
        assertThat(weights[1])
                .isCloseTo(IntStream.range(1, ROWS).mapToDouble(k -> 1.0 / k).sum() / ROWS, withinPercentage(1e-8));
        assertThat(report.typeB().orElseThrow().pValue()).isGreaterThan(0.01);
    }

    /** For three means the chance of three levels is ¼ + asin(ρ)/2π (Bartholomew, 1959). */
    @Test
    void unequalWeightsGetTheirLevelProbabilities() {
        double correlation = -Math.sqrt(9.0 * 4 / ((9 + 1) * (1 + 4)));
        assertThat(LevelProbabilities.of(new double[] {9, 1, 4}, Simulation.DEFAULT)
                        .values()[2])
                .isCloseTo(0.25 + Math.asin(correlation) / (2 * Math.PI), Offset.offset(0.003));
    }

    @Test
    void aLongCurveAndASlopeBesideItCanBothBeTested() {
        Table table = Table.of("x", X, "z", G, "y", Vectors.of(ROWS, i -> X[i] + G[i] / LEVELS + NOISE[i] > 1 ? 1 : 0));
        GlmFit fit = Glm.of("y ~ increasing(x, smooth=false) + z")
                .withFamily(Family.binomial())
                .fit(table);
        assertThat(TEST.ofTerm(fit, "x").typeA().orElseThrow().pValue()).isLessThan(1e-10);
        assertThat(TEST.ofTerm(fit, "x").typeB().orElseThrow().pValue()).isGreaterThan(0.05);
        assertThat(TEST.of(fit, "z >= 0").typeA().orElseThrow().pValue()).isLessThan(1e-10);
        // The profile of a slope is nearly quadratic on this many rows.
        Interval interval = Profile.ofCoefficient(fit, "z").interval(0.95);
        assertThat((interval.upper() - interval.lower()) / 2)
                .isCloseTo(1.96 * fit.standardErrors().get("z"), withinPercentage(5));
        assertThatThrownBy(() -> Bands.of(fit.model())).hasMessageContaining("large unsmoothed term");
    }

    /** MASS: twice the difference of the log-likelihoods of glm.nb, with and without the factor. */
    @Test
    void aLargeFactorIsTestedByTheLikelihoodsOfANegativeBinomial() {
        Table counts = Table.of(
                "g", Vectors.of(2200, i -> i % 220), "y", Vectors.of(2200, i -> (1 + i % 220 % 3) * (1 + i * i % 13)));
        GlmFit fit = Glm.of("y ~ factor(g)")
                .withFamily(Family.parse("negative_binomial"))
                .fit(counts);
        assertThat(TEST.ofTerm(fit, "g").equality().orElseThrow().statistic())
                .isCloseTo(871.1720985, withinPercentage(1e-5));
    }
}
