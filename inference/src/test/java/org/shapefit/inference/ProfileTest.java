package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.em.Em;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.em.MultivariateNormal;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Isotonic;

class ProfileTest {
    private static final double NA = Double.NaN;

    private static void assertEnds(Interval interval, double lower, double upper) {
        assertThat(interval.lower()).isCloseTo(lower, withinPercentage(1e-3));
        assertThat(interval.upper()).isCloseTo(upper, withinPercentage(1e-3));
    }

    /** Kim and Taylor's Tables 2 and 4, recomputed in R by direct maximisation. */
    @Test
    void theNineIntervalsComeOutThroughRestrictedEm() {
        Em apex = Em.of(ConstrainedTestTest.APEX);
        Maximum ratings = ConstrainedTestTest.APEX.fit();
        assertEnds(Profile.ofParameter(apex, ratings, 0).interval(0.9), 63.71128, 78.28872);
        assertEnds(Profile.ofParameter(apex, ratings, 1).interval(0.9), 7.82425, 241.2154);
        assertEnds(Profile.of(apex, ratings, new double[] {0, 0, 1}).interval(0.9), 43.79007, 147.3352);
        assertEnds(
                Profile.ofRatio(apex, ratings, new double[] {0, 1, 0}, new double[] {0, 0, 1})
                        .interval(0.9),
                0.070553,
                3.583126);
        MultivariateNormal normal = MultivariateNormal.of(Matrices.transpose(new double[][] {
            {8, 6, 11, 22, 14, 17, 18, 24, 19, 23, 26, 40, 4, 4, 5, 6, 8, 10},
            {59, 58, 56, 53, 50, 45, 43, 42, 39, 38, 30, 27, NA, NA, NA, NA, NA, NA}
        }));
        double[][] ends = {
            {10.10704, 19.33740},
            {43.95994, 55.24794},
            {49.66659, 186.3301},
            {58.41825, 256.4369},
            {-0.961799, -0.699644}
        };
        for (int j = 0; j < ends.length; j++) {
            assertEnds(Profile.ofParameter(Em.of(normal), normal.fit(), j).interval(0.95), ends[j][0], ends[j][1]);
        }
        Interval wide = Profile.ofParameter(apex, ratings, 1).interval(0.99);
        assertThat(wide.lower()).isZero();
        assertThat(wide.lowerEnd()).isEqualTo(Interval.End.BOUND);
    }

    @Test
    void aLinearModelGivesStudentsAndFiellersIntervals() {
        GlmFit fit = Glm.of("weight ~ group").fit(Published.read("plant_growth"));
        // R 4.2.2: confint and predict(interval = "confidence") of lm(weight ~ group).
        assertEnds(Profile.ofCoefficient(fit, "group[trt2]").interval(0.95), -0.07801261, 1.06601261);
        assertEnds(Profile.ofMean(fit, Published.read("plant_growth"), 0).interval(0.95), 4.62752600, 5.43647400);
        assertThat(Profile.ofCoefficient(fit, "group[trt2]").statistics(0)[0])
                .isCloseTo(1.771996 * 1.771996, within(1e-5));
        // The denominator does not differ significantly from zero, so Fieller's set is unbounded.
        Interval ratio = Profile.ofRatio(
                        fit, Combination.coefficient("(Intercept)"), Combination.coefficient("group[trt2]"))
                .interval(0.95);
        assertThat(ratio.upper()).isInfinite();
        assertThat(ratio.upperEnd()).isEqualTo(Interval.End.INFINITE);
        // R 4.2.2: the positive root of Fieller's quadratic, from coef and vcov.
        assertThat(ratio.lower()).isCloseTo(4.43855195391, within(1e-7));
    }

    @Test
    void boundsAndSeparationAreMarked() {
        Interval bounded = Profile.ofCoefficient(
                        Glm.of("weight ~ group").subjectTo("group[trt2] <= 0.7").fit(Published.read("plant_growth")),
                        "group[trt2]")
                .interval(0.95);
        assertThat(bounded.upper()).isEqualTo(0.7);
        assertThat(bounded).asString().endsWith("0.7 (a bound)");
        // No success in 10 trials: the likelihood (1 − p)^10 falls by half the χ² quantile at the upper end.
        Table none = Table.of("y", new double[10]);
        GlmFit fit = Glm.of("y ~ 1").withFamily(Family.binomial()).fit(none);
        assertThat(Profile.ofCoefficient(fit, "(Intercept)").interval(0.95).lowerEnd())
                .isEqualTo(Interval.End.INFINITE);
        Interval chance = Profile.ofMean(fit, none, 0).interval(0.95);
        assertThat(new double[] {chance.lower(), chance.upper()})
                .containsExactly(new double[] {0, 1 - Math.exp(-3.841458820694 / 20)}, within(1e-8));
    }

    @Test
    void monotoneIntervalsEndWhereTheBoundedFitsReachTheCutoff() {
        Random random = new Random(1);
        double[] x = Vectors.of(200, i -> i);
        double[] y = Vectors.of(200, i -> random.nextDouble() < 0.9 - i / 250.0 ? 1 : 0);
        Interval interval =
                MonotoneIntervals.of(Shape.DECREASING, Family.binomial(), x, y).at(99.5, 0.95);
        ToDoubleFunction<double[]> deviance =
                p -> -2 * Vectors.sum(Vectors.of(200, i -> Math.log(y[i] == 1 ? p[i] : 1 - p[i])));
        Isotonic falling = Isotonic.of(Shape.DECREASING);
        for (double end : new double[] {interval.lower(), interval.upper()}) {
            double[] held = Vectors.concat(
                    falling.withBounds(end, 1)
                            .fit(Arrays.copyOf(x, 100), Arrays.copyOf(y, 100))
                            .fitted(),
                    falling.withBounds(0, end)
                            .fit(Arrays.copyOfRange(x, 100, 200), Arrays.copyOfRange(y, 100, 200))
                            .fitted());
            // Banerjee and Wellner's 95% point is about 2.27.
            assertThat(deviance.applyAsDouble(held)
                            - deviance.applyAsDouble(falling.fit(x, y).fitted()))
                    .isCloseTo(2.27, within(0.03));
        }
    }

    @Test
    void aBaselineMayAppearInAContrast() {
        Table teeth = Published.read("tooth_growth");
        // R 4.2.2: confint of lm(length ~ factor(dose)).
        assertEnds(
                Profile.of(
                                Glm.of("length ~ increasing(dose, smooth=false)")
                                        .fit(teeth),
                                Combination.parse("dose[1] - dose[0.5]"))
                        .interval(0.95),
                6.44370526,
                11.81629474);
        GlmFit crossed = Glm.of("length ~ supplement * factor(dose)").fit(teeth);
        assertThat(Profile.of(crossed, Combination.parse("`supplement[VC]:dose[2]` - `supplement[VC]:dose[0.5]`"))
                        .estimate())
                .isCloseTo(crossed.coefficients().get("supplement[VC]:dose[2]"), within(1e-12));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.of(crossed, Combination.parse("dose[1] - dose[0.7]")))
                .withMessageContaining("dose[0.7]");
    }

    /** The oracle profiles the intercept out by a ternary search of the textbook deviance. */
    @Test
    void aSeparatedSlopeHasOneFiniteEndAndOneInfinite() {
        for (int seed = 0; seed < 80; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double unit = Math.pow(10, random.nextInt(-3, 4));
            double[] x = random.doubles(random.nextInt(6, 60), 0, unit).sorted().toArray();
            int first = random.nextInt(2, x.length - 1);
            double[] y = Vectors.of(x.length, i -> i >= first ? 1 : 0);
            Interval interval = Profile.ofCoefficient(
                            Glm.of("y ~ x").withFamily(Family.binomial()).fit(Table.of("x", x, "y", y)), "x")
                    .interval(0.95);
            DoubleUnaryOperator deviance = centre -> 2
                    * Vectors.sum(Vectors.of(
                            x.length,
                            i -> Math.log1p(
                                    Math.exp(Math.min(700, (1 - 2 * y[i]) * interval.lower() * (x[i] - centre))))));
            double low = -unit;
            double high = 2 * unit;
            for (int k = 0; k < 100; k++) {
                double third = (high - low) / 3;
                boolean left = deviance.applyAsDouble(low + third) < deviance.applyAsDouble(high - third);
                low += left ? 0 : third;
                high -= left ? third : 0;
            }
            assertThat(deviance.applyAsDouble(low)).isCloseTo(3.841459, within(1e-4));
            assertThat(interval.upper()).isInfinite();
        }
    }

    @Test
    void aFlatStartIsNotAnInfiniteEnd() {
        // Between two rows the curve may take any value from the one's to the other's, and the ends lie just beyond
        // them.
        Interval interval = MonotoneIntervals.of(
                        Shape.INCREASING, Family.poisson(), new double[] {1, 2, 3, 4}, new double[] {1e6, 2e6, 3e6, 4e6
                        })
                .at(2.5, 0.95);
        assertThat(interval.lower()).isCloseTo(2e6 - Math.sqrt(2.262 * 2e6), within(2.0));
        assertThat(interval.upper()).isCloseTo(3e6 + Math.sqrt(2.262 * 3e6), within(2.0));
    }
}
