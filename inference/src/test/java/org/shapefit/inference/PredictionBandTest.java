package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

/** Limits for a new response, under weights and under errors that are not normal. */
class PredictionBandTest {
    private static final Table MIDDLE = Table.of("x", new double[] {0.5});

    private static final Bands WEIGHTED = Bands.of(Glm.of("y ~ x")
            .withWeights("w")
            .fit(Table.of(
                    "x", new double[] {1, 2, 3, 4, 5, 6, 7, 8},
                    "y", new double[] {1.1, 2.3, 2.8, 4.4, 4.6, 6.5, 6.7, 8.4},
                    "w", new double[] {1, 4, 1, 4, 1, 4, 1, 4}))
            .model());

    /** R 4.2.2: predict(lm(y ~ x, weights = w), interval = "prediction", weights = c(25, 1)) at x = 3. */
    @Test
    void aNewRowHasItsOwnWeight() {
        Band band = WEIGHTED.prediction(
                Table.of("x", Vectors.filled(4, 3), "W", new double[] {25, 1, 0, Double.NaN}), 0.95);
        assertThat(band.lower()[0]).isCloseTo(2.841864509, within(1e-8));
        assertThat(band.upper()[0]).isCloseTo(3.644182003, within(1e-8));
        assertThat(band.upper()[1]).isCloseTo(4.440335685, within(1e-8));
        assertThat(band.upper()[2]).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(band.upper()[3]).isNaN();
        assertThat(band.warnings()).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> WEIGHTED.prediction(Table.of("x", new double[] {3}, "w", new double[] {-1}), 0.95))
                .withMessageContaining("weight in column 'w' is -1");
    }

    /** The same call in R, with a weight of 1. */
    @Test
    void withoutTheColumnTheWeightIsOneAndTheBandSaysSo() {
        Band band = WEIGHTED.prediction(Table.of("x", new double[] {3}), 0.95);
        assertThat(band.upper()[0]).isCloseTo(4.440335685, within(1e-8));
        assertThat(band.warnings()).singleElement().asString().contains("'w'", "weight 1");
    }

    /** The line 2x, with errors at evenly spaced quantiles of a function of a normal variable, in a mixed order. */
    private static Table line(int n, DoubleUnaryOperator error) {
        double[] x = Vectors.of(n, i -> (i + 1.0) / n);
        return Table.of(
                "x",
                x,
                "y",
                Vectors.of(n, i -> 2 * x[i] + error.applyAsDouble(Normal.quantile(((i + 1) * 77 % n + 0.5) / n))));
    }

    private static Band atMiddle(Table table, double level) {
        return Bands.of(Glm.of("y ~ x").fit(table).model()).prediction(MIDDLE, level);
    }

    /** R 4.2.2: predict(lm(y ~ x), interval = "prediction") at x = 0.5. */
    @Test
    void normalErrorsKeepStudentsLimits() {
        Band band = atMiddle(line(200, z -> z), 0.95);
        assertThat(band.lower()[0]).isCloseTo(-0.9765443956, within(1e-8));
        assertThat(band.upper()[0]).isCloseTo(2.975372074, within(1e-8));
        assertThat(band.warnings()).isEmpty();
    }

    /** The true limits are 1 + exp(±0.8 × 1.96). Normal ones would be near −0.2 and 4.9. The larger fit is sampled. */
    @ParameterizedTest
    @ValueSource(ints = {2000, 50_000})
    void skewedErrorsGiveTheirOwnQuantiles(int n) {
        Band band = atMiddle(line(n, z -> Math.exp(0.8 * z)), 0.95);
        assertThat(band.lower()[0]).isCloseTo(1.2085, within(0.03));
        assertThat(band.upper()[0]).isCloseTo(5.797, within(0.2));
        assertThat(band.warnings()).isEmpty();
    }

    /** Errors that are uniform on (0, 1) have quartiles of 0.25 and 0.75; normal limits would be 0.305 and 0.695. */
    @Test
    void soDoErrorsWithShortTails() {
        Band band = atMiddle(line(2000, Normal::below), 0.5);
        assertThat(band.lower()[0]).isCloseTo(1.25, within(0.005));
        assertThat(band.upper()[0]).isCloseTo(1.75, within(0.005));
    }

    @Test
    void aLevelBeyondTheResidualsIsWarnedOf() {
        Table table = line(200, z -> Math.exp(0.8 * z));
        Band band = atMiddle(table, 0.999);
        assertThat(band.upper()[0]).isGreaterThan(atMiddle(table, 0.99).upper()[0]);
        assertThat(band.warnings()).singleElement().asString().contains("not normal", "lower level");
    }

    @Test
    void countsGiveTheBandOfRepeatedRows() {
        Table table = line(200, z -> Math.exp(0.8 * z));
        SplittableRandom random = new SplittableRandom(1);
        double[] counts = Vectors.of(200, i -> random.nextInt(1, 4));
        Band counted = Bands.of(Glm.of("y ~ x")
                        .withCounts("n")
                        .fit(Table.of("x", table.numbers("x"), "y", table.numbers("y"), "n", counts))
                        .model())
                .prediction(MIDDLE, 0.9);
        assertThat(counted.upper())
                .containsExactly(
                        atMiddle(table.select(Vectors.repeated(counts)), 0.9).upper(), within(1e-9));
    }
}
