package org.shapefit.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Normal;

/**
 * The fits are compared with R 4.2.2's optim and optimHess on the forward recursion, and the recursions with a sum over
 * all paths.
 */
class HiddenMarkovTest {
    private static final double[] COUNTS = Vectors.of(
            120, t -> Math.rint(Math.sin(t / 5.0) > 0.2 ? 7 + 3.5 * Math.sin(t * t) : 2 + 2 * Math.sin(t * t)));
    private static final double[] VALUES = Vectors.of(
            120,
            t -> t == 7 || t == 49
                    ? Double.NaN
                    : Math.sin(t / 5.0) > 0.2 ? 2 + 1.6 * Math.sin(t * t) : 0.8 * Math.sin(t * t));
    private static final boolean[][] ONWARD = {{true, true, false}, {false, true, true}, {false, false, true}};

    private static double[] summary(HiddenMarkovFit fit) {
        return new double[] {
            fit.transitions()[0][1], fit.transitions()[1][0], fit.means()[0], fit.means()[1], fit.logLikelihood()
        };
    }

    @Test
    void countsHaveOptimsMaximumAndErrors() {
        HiddenMarkov model = HiddenMarkov.poisson(2, COUNTS);
        HiddenMarkovFit fit = model.fit();
        assertThat(summary(fit))
                .containsExactly(
                        new double[] {0.06492045, 0.07763196, 2.01131901, 6.85799713, -264.33129425}, within(1e-6));
        assertThat(fit.initial()).containsExactly(1, 0);
        assertThat(Vectors.select(fit.maximum().standardErrors(), new int[] {3, 4, 6, 7}))
                .containsExactly(new double[] {0.0316037, 0.0375170, 0.1873866, 0.3812290}, within(1e-5));
        assertThat(fit.bic()).isCloseTo(2 * 264.33129425 + 5 * Math.log(120), within(1e-6));
        assertThat(model.likelihood().value(fit.maximum().parameters()))
                .isCloseTo(fit.logLikelihood(COUNTS), within(1e-9));
        assertThat(fit.warnings()).isEmpty();
        assertThat(summary(
                        model.subjectTo("mean[1] = 2*mean[0]; initial[0] = 1").fit()))
                .containsExactly(
                        new double[] {0.06643986, 0.08034371, 2.89936818, 5.79873637, -278.77647348}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1e-9, 1e-3"})
    void twoNormalSequencesWithGapsHaveOptimsMaximum(double unit, double origin) {
        double[] y = Arrays.stream(VALUES).map(value -> origin + unit * value).toArray();
        HiddenMarkovFit fit = HiddenMarkov.normal(2, Arrays.copyOf(y, 65), Arrays.copyOfRange(y, 65, 120))
                .withStarts(4, 2)
                .fit();
        assertThat(fit.logLikelihood() + 118 * Math.log(unit)).isCloseTo(-157.27485222, within(1e-6));
        assertThat(Vectors.scaled(1 / unit, fit.standardDeviations()))
                .containsExactly(new double[] {0.557352, 1.165974}, within(1e-5));
        assertThat(fit.maximum().standardErrors()[7] / unit).isCloseTo(0.23195, within(1e-3));
    }

    @Test
    void decodingEqualsASearchOfAllPaths() {
        HiddenMarkovFit fit = HiddenMarkov.normal(3, VALUES)
                .withEqualVariances()
                .withStarts(2, 1)
                .fit();
        double[] y = {0.1, 3, Double.NaN, 1.1, -0.4, 2, 0.9};
        double sd = fit.standardDeviations()[0];
        double total = 0;
        double highest = 0;
        int[] best = {};
        double[] third = new double[3];
        for (int code = 0; code < 2187; code++) {
            int[] path = new int[7];
            double chance = 1;
            for (int t = 0, rest = code; t < 7; t++, rest /= 3) {
                path[t] = rest % 3;
                chance *= (t == 0 ? fit.initial() : fit.transitions()[path[t - 1]])[path[t]]
                        * (t == 2 ? 1 : Normal.density((y[t] - fit.means()[path[t]]) / sd) / sd);
            }
            total += chance;
            third[path[2]] += chance;
            best = chance > highest ? path : best;
            highest = Math.max(highest, chance);
        }
        assertThat(fit.logLikelihood(y)).isCloseTo(Math.log(total), within(1e-12));
        assertThat(fit.decode(y)).isEqualTo(best);
        assertThat(fit.stateProbabilities(y)[2]).containsExactly(Vectors.scaled(1 / total, third), within(1e-12));
        assertThat(fit.means()).isSorted();
    }

    @Test
    void aWildValueDoesNotForceAnAdvanceThatCannotBeUndone() {
        double[] y = Vectors.of(90, t -> 10_000 * (1 + t / 30) + t % 3);
        HiddenMarkovFit fit = HiddenMarkov.poisson(3, y)
                .withTransitions(ONWARD)
                .withOrderedMeans()
                .fit();
        assertThat(fit.means()).containsExactly(new double[] {10_001, 20_001, 30_001}, within(1e-6));
        assertThat(fit.maximum().standardErrors()[12]).isCloseTo(Math.sqrt(10_001 / 30.0), withinPercentage(0.01));
        // After the second value, the chance of state 0 is far below the least double.
        assertThat(fit.stateProbabilities(new double[] {10_000, 20_000, 10_000, 10_000, 10_000})[1][0])
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void orderedMeansPoolStagesThatFall() {
        double[] y = Vectors.of(60, t -> t < 20 ? 500 : t < 40 ? 300 : 2000);
        HiddenMarkov stages = HiddenMarkov.poisson(3, y).withTransitions(ONWARD).withStarts(30, 1);
        assertThat(stages.fit().means()).containsExactly(new double[] {500, 300, 2000}, within(1e-6));
        HiddenMarkovFit ordered = stages.withOrderedMeans().fit();
        assertThat(ordered.means()).isSorted();
        assertThat(Arrays.stream(ordered.decode(y))
                        .mapToDouble(state -> ordered.means()[state])
                        .toArray())
                .containsExactly(Vectors.of(60, t -> t < 40 ? 400 : 2000), within(1e-4));
        assertThat(ordered.toString()).contains("Warning");
    }

    @Test
    void tiedValuesNeedAFloor() {
        HiddenMarkov tied = HiddenMarkov.normal(2, Vectors.of(60, t -> t % 20 < 10 ? 0 : 9 + Math.sin(t)));
        assertThatThrownBy(tied::fit).isInstanceOf(SolverException.class).hasMessageContaining("withVarianceFloor");
        assertThatThrownBy(HiddenMarkov.normal(2, Vectors.of(120, t -> t == 50 ? 999 : VALUES[t]))::fit)
                .hasMessageContainingAll("here 999", "outlier");
        assertThat(tied.withVarianceFloor(0.04).fit().standardDeviations()[0]).isEqualTo(0.2);
        assertThat(HiddenMarkov.poisson(2, Vectors.of(80, t -> t % 40 < 20 ? 0 : 30))
                        .fit()
                        .means())
                .containsExactly(new double[] {0, 30}, within(1e-9));
    }

    @Test
    void badInputIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HiddenMarkov.poisson(2, COUNTS, new double[] {1, 2.5}))
                .withMessageContaining("sequences[1][1] is 2.5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HiddenMarkov.normal(2, VALUES, new double[0]))
                .withMessageContaining("sequences[1] is empty");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HiddenMarkov.normal(3, new double[] {1, 2, 1, 2}))
                .withMessageContaining("only 2 different values");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HiddenMarkov.poisson(2, COUNTS).withTransitions(new boolean[2][2]))
                .withMessageContaining("from state 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HiddenMarkov.poisson(2, COUNTS).subjectTo("sd[0] = 1"))
                .withMessageContaining("'sd[0]'");
    }
}
