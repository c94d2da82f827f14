package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.Vectors;

/** The rates of an enzyme's reaction (Treloar, 1974; R's Puromycin, treated), with references from R 4.2.2. */
class NonlinearRegressionTest {
    private static final double[] DOSE = {0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.1, 1.1};
    private static final double[] RATE = {76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200};
    private static final NonlinearRegression SATURATING =
            NonlinearRegression.of((theta, x) -> theta[0] * x[0] / (theta[1] + x[0]), "top", "half");

    private static void assertFits(NonlinearRegression model, double top, double half, double loss) {
        for (double unit : new double[] {1, 1e-9}) {
            NonlinearFit fit = model.fit(DOSE, Vectors.scaled(unit, RATE), 50 * unit, 1);
            assertThat(fit.parameter("top") / unit).isCloseTo(top, withinPercentage(1e-5));
            assertThat(fit.parameters()[1]).isCloseTo(half, withinPercentage(1e-4));
            assertThat(fit.warnings()).isEmpty();
        }
        assertThat(model.fit(DOSE, RATE, 50, 1).loss()).isCloseTo(loss, withinPercentage(1e-6));
    }

    @Test
    void eachLossMatchesR() {
        // nls, quantreg's nlrq twice, and optim.
        assertFits(SATURATING, 212.6837433, 0.0641212819, 1195.4488144);
        assertFits(SATURATING.withAbsoluteLoss(), 215.448, 0.07168, 2 * 43.00191991);
        assertFits(SATURATING.withQuantile(0.8), 218.7971125, 0.06268997, 36.84458224);
        assertFits(SATURATING.withExpectile(0.9), 212.8308192, 0.04649645827, 423.3933064);
    }

    @Test
    void hubersLossMatchesRlm() {
        // MASS rounds the normal quartile to 0.6745.
        NonlinearFit fit = NonlinearRegression.of((theta, x) -> theta[0] + theta[1] * Math.log(x[0]), "a", "b")
                .withHuber(1.345 * 0.6744897502 / 0.6745)
                .fit(DOSE, RATE, 0, 0);
        assertThat(fit.parameters()).containsExactly(new double[] {208.83279452, 36.73352101}, within(1e-6));
        assertThat(fit.residuals()[0]).isEqualTo(76 - fit.predict(0.02));
    }

    /** A quantile line passes through two rows, so trying every pair finds it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aLineWithTiesAndWeightsEqualsBruteForce(long seed) {
        Random random = new Random(seed);
        double[] x = Vectors.of(25, i -> random.nextInt(8));
        double[] y = Vectors.of(25, i -> i == 3 ? 1e5 : Math.rint(x[i] + 2 * random.nextGaussian()));
        double[] w = Vectors.of(25, i -> random.nextInt(3));
        double least = IntStream.range(0, 625)
                .filter(at -> x[at / 25] != x[at % 25])
                .mapToDouble(at -> {
                    double slope = (y[at / 25] - y[at % 25]) / (x[at / 25] - x[at % 25]);
                    double[] r = Vectors.of(25, i -> y[i] - y[at / 25] - slope * (x[i] - x[at / 25]));
                    return Vectors.dot(w, Vectors.of(25, i -> r[i] * (r[i] < 0 ? -0.7 : 0.3)));
                })
                .min()
                .orElseThrow();
        assertThat(NonlinearRegression.of((theta, row) -> theta[0] + theta[1] * row[0], "a", "b")
                        .withQuantile(0.3)
                        .withWeights(w)
                        .fit(Matrices.of(25, i -> new double[] {x[i]}), y, 0, 0)
                        .loss())
                .isCloseTo(least, within(1e-7));
    }

    @Test
    void aBindingRestrictionLeavesAWeightedMedian() {
        // With half = 0.1 the absolute loss is Σz|y/z − top| for z = dose/(0.1 + dose), whose minimum is at one of the
        // y/z.
        double[] z = Arrays.stream(DOSE).map(dose -> dose / (0.1 + dose)).toArray();
        double top = IntStream.range(0, 12)
                .mapToObj(i -> RATE[i] / z[i])
                .min(Comparator.comparingDouble(own ->
                        Vectors.sum(Vectors.of(12, i -> Math.abs(RATE[i] - own * z[i])))))
                .orElseThrow();
        assertThat(SATURATING
                        .withAbsoluteLoss()
                        .subjectTo("half >= 0.1")
                        .fit(DOSE, RATE, 100, 0.01)
                        .parameters())
                .containsExactly(new double[] {top, 0.1}, within(1e-7));
    }

    @Test
    void aCentreFarFromZeroIsFoundPastOutliers() {
        double[] time = Vectors.of(60, i -> 1.7e9 + i);
        double[] y = Vectors.of(60, i -> i % 11 == 4 ? 1e4 : 5 / (1 + Math.exp((30.5 - i) / 4)));
        assertThat(NonlinearRegression.of(
                                (theta, x) -> theta[0] / (1 + Math.exp((theta[1] - x[0]) / theta[2])),
                                "top",
                                "centre",
                                "width")
                        .withAbsoluteLoss()
                        .fit(time, y, 4, 1.7e9 + 25, 6)
                        .parameters())
                .containsExactly(new double[] {5, 1.7e9 + 30.5, 4}, within(1e-5));
    }

    @Test
    void theErrorOfAMeanIsTheUsualOne() {
        double[] y = new Random(1).doubles(200).toArray();
        double usual = Math.sqrt((Vectors.dot(y, y) / 200 - Math.pow(Vectors.sum(y) / 200, 2)) / 200);
        assertThat(NonlinearRegression.of((theta, x) -> theta[0], "mean")
                        .fit(y, y, 0)
                        .standardErrors(800, 1)[0])
                .isCloseTo(usual, withinPercentage(8));
    }

    @Test
    void badInputAndBadModelsAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SATURATING.fit(DOSE, RATE, 200, -0.06))
                .withMessageContaining("row index 2, 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SATURATING.fit(DOSE, RATE, 200))
                .withMessageContaining("start");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SATURATING.fit(DOSE, Vectors.filled(12, Double.NaN), 200, 1))
                .withMessageContaining("y[0]");
        assertThatThrownBy(() -> SATURATING.subjectTo("top >= 1; top <= 0").fit(DOSE, RATE, 200, 1))
                .isInstanceOf(InfeasibleException.class);
        assertThat(NonlinearRegression.of((theta, x) -> theta[0] * theta[1] * x[0], "a", "b")
                        .fit(DOSE, RATE, 1, 1)
                        .toString())
                .contains("do not determine 'b'");
        assertThat(NonlinearRegression.of((theta, x) -> theta[0] < 100 ? theta[0] : Double.NaN, "a")
                        .fit(DOSE, RATE, 1)
                        .warnings())
                .singleElement()
                .asString()
                .contains("ceases to be finite");
    }
}
