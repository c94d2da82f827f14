package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;

class CalibrationTest {
    /** The isotonic regression at one of the x, by brute force: the max-min formula over all ranges that hold it. */
    private static double maxMin(double[] x, double[] y, double[] w, double at) {
        double[] ends = Arrays.stream(x).distinct().toArray();
        double greatest = 0;
        for (double from : ends) {
            double least = from <= at ? 1 : 0;
            for (double to : ends) {
                double events = 0;
                double cases = 0;
                for (int i = 0; i < x.length; i++) {
                    if (x[i] >= from && x[i] <= to) {
                        events += w[i] * y[i];
                        cases += w[i];
                    }
                }
                least = from <= at && to >= at ? Math.min(least, events / cases) : least;
            }
            greatest = Math.max(greatest, least);
        }
        return greatest;
    }

    private static double[] and(double[] values, double last) {
        return Vectors.concat(values, new double[] {last});
    }

    /** The new scores fall on the fitted ones, between them and beyond both ends. */
    @Test
    void vennAbersIsTheRefitWithEachOutcome() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            int n = 1 + random.nextInt(30);
            int kind = trial % 4;
            double[] x = Vectors.of(n, i -> random.nextInt(13) - 6);
            double[] y =
                    Vectors.of(n, i -> kind == 2 ? random.nextDouble() : random.nextDouble() < 0.5 + x[i] / 15 ? 1 : 0);
            double[] w = Vectors.of(n, i -> switch (kind) {
                case 0 -> 1;
                case 1 -> i == 0 ? 2 : random.nextInt(4);
                case 2 -> 3 * random.nextDouble();
                default -> Math.pow(10, 16 * random.nextDouble() - 3);
            });
            CalibrationModel rising = Calibration.vennAbers().fit(x, y, w).model();
            CalibrationModel falling = Calibration.vennAbers()
                    .withShape(Shape.DECREASING)
                    .fit(Vectors.scaled(-1, x), y, w)
                    .model();
            for (double at = -7; at <= 7; at += 0.5) {
                double p0 = maxMin(and(x, at), and(y, 0), and(w, 1), at);
                double p1 = maxMin(and(x, at), and(y, 1), and(w, 1), at);
                assertThat(new double[] {rising.p0(at), rising.p1(at), falling.p0(-at), falling.p1(-at)})
                        .as("trial %d at %s", trial, at)
                        .containsExactly(new double[] {p0, p1, p0, p1}, within(1e-13));
                assertThat(rising.predict(at)).isCloseTo(p1 / (1 - p0 + p1), within(1e-12));
            }
        }
    }

    @Test
    void manyScoresAgreeWithRefitsAndKeepFewSteps() {
        Random random = new Random(2);
        double[] x = Vectors.of(50_000, i -> random.nextGaussian());
        double[] y = Vectors.of(x.length, i -> x[i] + random.nextGaussian() > 1 ? 1 : 0);
        CalibrationModel model = Calibration.vennAbers().fit(x, y).model();
        assertThat(model.breakpoints()).isSorted().hasSizeLessThan(x.length / 10);
        for (double at : new double[] {x[0], x[1], -9, -2.5, 0.3, 3.3, 9}) {
            Isotonic refit = Isotonic.of(Shape.INCREASING);
            assertThat(model.p0(at)).isCloseTo(refit.fit(and(x, at), and(y, 0)).predict(at), within(1e-12));
            assertThat(model.p1(at)).isCloseTo(refit.fit(and(x, at), and(y, 1)).predict(at), within(1e-12));
        }
        assertThat(new double[] {model.predict(Double.NaN), model.p0(Double.NaN), model.p1(Double.NaN)})
                .containsOnly(Double.NaN);
    }

    /** By hand: pooling gives 0, 1/2, 1/2, 1, with a Brier score of 1/8; the scores' is (.01 + .36 + .36 + .04) / 4. */
    @Test
    void theBrierScoreSplitsIntoItsParts() {
        double[] scores = {0.1, 0.4, 0.6, 0.8};
        double[] outcomes = {0, 1, 0, 1};
        CalibrationFit fit = Calibration.isotonic().fit(scores, outcomes);
        BrierParts parts = fit.brierParts();
        assertThat(new double[] {
                    parts.brier().orElseThrow(),
                    parts.miscalibration().orElseThrow(),
                    parts.discrimination(),
                    parts.uncertainty()
                })
                .containsExactly(new double[] {0.1925, 0.0675, 0.125, 0.25}, within(1e-15));
        assertThat(fit.model().predict(new double[] {-5, 0.25, 0.5, 0.8, 7}))
                .containsExactly(new double[] {0, 0.25, 0.5, 1, 1}, within(1e-15));
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.scores()).containsExactly(scores);

        BrierParts points = BrierParts.of(Vectors.scaled(100, scores), outcomes, Vectors.filled(4, 3));
        assertThat(points.brier()).isEmpty();
        assertThat(points.miscalibration()).isEmpty();
        assertThat(points.discrimination()).isCloseTo(0.125, within(1e-15));
    }

    @Test
    void aRowOfSeveralCasesIsThoseRowsAndOneOfNoneIsNoRow() {
        CalibrationFit grouped = Calibration.vennAbers()
                .fit(new double[] {0.2, 0.7, 40}, new double[] {1 / 3.0, 0.5, 9}, new double[] {3, 2, 0});
        CalibrationFit single =
                Calibration.vennAbers().fit(new double[] {0.7, 0.2, 0.2, 0.7, 0.2}, new double[] {1, 0, 1, 0, 0});
        double[] at = {0, 0.2, 0.5, 0.7, 1};
        assertThat(grouped.model().predict(at)).containsExactly(single.model().predict(at), within(1e-15));
        assertThat(grouped.brierParts()).hasToString(single.brierParts().toString());
    }

    @Test
    void doubtsAreNamedAndBadRowsRefused() {
        double[] x = {1, 2, 3};
        assertThat(Calibration.isotonic().fit(x, new double[] {1, 1, 0}).warnings())
                .singleElement()
                .asString()
                .contains("--shape decreasing");
        assertThat(Calibration.isotonic().fit(x, new double[3]).warnings())
                .singleElement()
                .asString()
                .contains("same outcome");
        assertThat(Calibration.vennAbers()
                        .fit(x, new double[] {0, 1, 1}, Vectors.filled(3, 0.5))
                        .warnings())
                .singleElement()
                .asString()
                .contains("numbers of cases");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Calibration.isotonic().fit(x, x))
                .withMessageContaining("outcomes[1] is 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Calibration.isotonic().withShape(Shape.CONVEX))
                .withMessageContaining("increasing or decreasing");
        CalibrationModel isotonic = Calibration.isotonic().fit(x, new double[3]).model();
        assertThat(isotonic.isVennAbers()).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> isotonic.p0(1)).withMessageContaining("no interval");
    }
}
