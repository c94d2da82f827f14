package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Combination;
import org.shapefit.glm.Family;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** Profiles and inverses where a smoother is biased, inequalities bind, or the set is no interval. */
class ConfidenceSetTest {
    private static GlmFit assay() {
        Table table = Table.of(
                "dose", new double[] {0, 12.5, 25, 50}, "k", new double[] {0, 0, 3, 12}, "n", Vectors.filled(4, 50));
        return Glm.of("k ~ increasing(dose, smooth=false)")
                .withFamily(Family.binomial())
                .withTrials("n")
                .fit(table);
    }

    /** SciPy's minimize_scalar over the log odds at the dose below, and brentq on that profile. */
    @Test
    void aDoseWithNoEventsDoesNotPullDownTheLowerLimit() {
        Interval interval = Inverse.of(assay(), "dose", 0.1).interval(0.95);
        assertThat(interval.lower()).isCloseTo(23.510553, within(1e-4));
        assertThat(interval.upper()).isCloseTo(43.206602, within(1e-4));
    }

    /** Just above a dose with no events in 50, the risk is at most what that dose alone allows, 1 − exp(−1.92/50). */
    @Test
    void norDoesItFreeTheMeanBesideIt() {
        Interval mean = Profile.ofMean(assay(), Table.of("dose", new double[] {12.51}), 0)
                .interval(0.95);
        assertThat(mean.upper()).isCloseTo(1 - Math.exp(-3.841459 / 100), within(1e-4));
    }

    /** The roots of Fieller's quadratic, by NumPy. The slope's t is below its cut-off, so the set lies outside them. */
    @Test
    void aSlopeOfDoubtfulSignGivesTwoPieces() {
        GlmFit fit = Glm.of("y ~ x")
                .fit(Table.of(
                        "x", Vectors.of(8, i -> i + 1), "y", new double[] {2.1, 1.2, 3, 2.2, 3.4, 1.9, 3.5, 2.9}));
        Inverse inverse = Inverse.of(fit, "x", 6);
        List<Interval> pieces = inverse.pieces(0.95);
        assertThat(pieces.stream()
                        .flatMapToDouble(piece -> DoubleStream.of(piece.lower(), piece.upper()))
                        .toArray())
                .containsExactly(
                        new double[] {Double.NEGATIVE_INFINITY, -31.445745, 11.958211, Double.POSITIVE_INFINITY},
                        within(1e-5));
        assertThat(inverse.interval(0.95).lowerEnd()).isEqualTo(Interval.End.INFINITE);
    }

    /**
     * Three means of 0, 0.4 and 1.2, each of 6 rows, with a variance of 0.896 on 15 degrees of freedom. The ratio for
     * equal ends is 5: above qf(0.95, 1, 15) = 4.54, but below 2 qf(0.95, 2, 15) = 7.36, as two dimensions are lost.
     */
    @Test
    void equalEndsOfAnOrderAreJudgedOnAllTheStepsBetweenThem() {
        double[] dose = Vectors.of(18, i -> Math.floorDiv(i, 6));
        double[] means = {0, 0.4, 1.2};
        double[] y = Vectors.of(18, i -> means[i / 6] + (i % 2 == 0 ? 1 : -1) * Math.sqrt(0.896 * 15 / 18));
        Profile profile = Profile.of(
                Glm.of("y ~ increasing(dose, smooth=false)").fit(Table.of("dose", dose, "y", y)),
                Combination.parse("dose[2] - dose[0]"));
        assertThat(profile.statistics(0)[0]).isCloseTo(5, within(1e-9));
        assertThat(profile.interval(0.95).lower()).isZero();
        assertThat(profile.interval(0.95).upper()).isCloseTo(1.2 + 2.131450 * Math.sqrt(0.896 / 3), within(1e-5));
    }

    /** With the fit's own λ, which often makes this curve a line, 65% are covered. Ten misses have a chance of 10⁻⁴. */
    @Test
    void theFootOfASigmoidIsCovered() {
        SplittableRandom random = new SplittableRandom(1);
        DoubleUnaryOperator truth = x -> 2 / (1 + Math.exp(15 * (0.5 - x)));
        int misses = 0;
        for (int sample = 0; sample < 50; sample++) {
            double[] x = random.doubles(100).toArray();
            GlmFit fit = Glm.of("y ~ increasing(x)")
                    .fit(Table.of("x", x, "y", Vectors.map(x, at -> truth.applyAsDouble(at) + random.nextGaussian())));
            Profile profile = Profile.of(fit, Combination.curve("x", 0.35));
            misses += profile.statistics(truth.applyAsDouble(0.35))[0] > profile.cutoff(0.95) ? 1 : 0;
        }
        assertThat(misses).isLessThan(10);
    }
}
