package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;

/** Values are from R 4.2.2 with mgcv 1.8-41 and statmod, on the same table. */
class TweediePowerTest {
    private static final int N = 200;
    private static final double[] X = Vectors.of(N, i -> (i + 1) * 37 % 101 / 100.0);
    private static final Table COSTS = table(TweediePowerTest::cost);

    private static double cost(int row) {
        int i = row + 1;
        return i * i % 7 < 2 ? 0 : Math.pow(i * 53 % 97 + 1, 2) / 1000 * Math.exp(X[row] + i % 10 % 4 / 2.0);
    }

    private static Table table(IntToDoubleFunction y) {
        return Table.builder()
                .add("x", X)
                .add("w", Vectors.of(N, i -> 1 + (i + 1) % 3))
                .add("g", Vectors.of(N, i -> (i + 1) % 10))
                .add("y", Vectors.of(N, y))
                .build();
    }

    private static Glm glm(String formula) {
        return Glm.of(formula).withFamily(Family.tweedie());
    }

    private static double power(GlmFit fit) {
        return fit.model().family().power().orElseThrow();
    }

    /** gam(family = tw(), method = "ML"), whose integral over the groups is Laplace's. */
    @Test
    void thePowerIsMgcvs() {
        GlmFit fit = glm("y ~ x").fit(COSTS);
        assertThat(power(fit)).isCloseTo(1.657398, within(2e-5));
        assertThat(fit.summary()).contains("Family tweedie(1.6574)");
        assertThat(fit.warnings()).isEmpty();
        assertThat(power(glm("y ~ x + (1 | g)").fit(COSTS))).isCloseTo(1.643371, within(2e-4));
        assertThat(Family.parse("tweedie").power()).isEmpty();
    }

    /** optimize over p and φ of the sum of ldTweedie(y, μ, p, φ/w), with μ from glm(family = tweedie(p, 0)). */
    @Test
    void weightsDivideTheDispersionAndTheAicCountsThePower() {
        GlmFit fit = glm("y ~ x").withWeights("w").fit(COSTS);
        assertThat(power(fit)).isCloseTo(1.6642107, within(2e-5));
        assertThat(fit.coefficients().get("x")).isCloseTo(0.7281215, within(1e-6));
        assertThat(fit.aic()).isCloseTo(2 * 536.10100736 + 2 * 4, within(1e-5));
    }

    @Test
    void countsAreRepeatedRowsAndUnitsChangeNothing() {
        Glm glm = glm("y ~ increasing(x, k=6, lambda=0.01) + offset(log(w))");
        int[] repeated = IntStream.range(0, N)
                .flatMap(i -> IntStream.range(0, 1 + (i + 1) % 3).map(copy -> i))
                .toArray();
        assertThat(power(glm.withCounts("w").fit(COSTS)))
                .isCloseTo(power(glm.fit(COSTS.select(repeated))), within(2e-5));
        assertThat(power(glm.fit(table(i -> 1e6 * cost(i))))).isCloseTo(power(glm.fit(COSTS)), within(2e-5));
    }

    @Test
    void allElseIsTheFitAtThatPower() {
        Glm glm = glm("y ~ increasing(x)").withClusters("g");
        GlmFit found = glm.fit(COSTS);
        GlmFit given = glm.withFamily(found.model().family()).fit(COSTS);
        assertThat(found.fitted()).containsExactly(given.fitted(), within(1e-10));
        assertThat(found.standardErrors()).isEqualTo(given.standardErrors());
        assertThat(found.aic() - given.aic()).isCloseTo(2, within(1e-8));
    }

    /** A Poisson number of gamma claims of shape 3 has the power 5/4. The estimate's error is about 0.007. */
    @Test
    void simulatedClaimsShowTheirPower() {
        Random random = new Random(1);
        double[] x = random.doubles(3000).toArray();
        double[] y = Vectors.map(x, own -> {
            double mean = Math.exp(2 * own * own);
            double rate = Math.pow(mean, 0.75);
            double sum = 0;
            for (double time = random.nextExponential(); time < rate; time += random.nextExponential()) {
                sum += random.nextExponential() + random.nextExponential() + random.nextExponential();
            }
            return sum * mean / rate / 3;
        });
        assertThat(power(glm("y ~ increasing(x)").fit(Table.of("x", x, "y", y))))
                .isCloseTo(1.25, within(0.02));
    }

    @Test
    void dataThatAreNoTweediesAreNamed() {
        Random random = new Random(2);
        assertThat(glm("y ~ x")
                        .fit(table(i -> Math.exp(2 * random.nextGaussian())))
                        .warnings())
                .anyMatch(warning -> warning.contains("1.99, is at an end") && warning.contains("gamma"));
        for (int most : new int[] {2, 4}) {
            assertThat(glm("y ~ x").fit(table(i -> 250 * random.nextInt(most))).warnings())
                    .anyMatch(warning -> warning.contains("lattice"));
        }
        for (IntToDoubleFunction exact : new IntToDoubleFunction[] {i -> 0, i -> 3, i -> Math.exp(X[i])}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> glm("y ~ x").fit(table(exact)))
                    .withMessageContaining("cannot be estimated");
        }
    }
}
