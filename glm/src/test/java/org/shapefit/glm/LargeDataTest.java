package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.internal.linalg.Vectors;

/** The shortcuts that only many rows or many terms take, held to the optimality conditions. */
class LargeDataTest {
    /** At a quantile's minimum, each level's weight below the fit is at most τ, and with the rows on it at least τ. */
    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.5, 0.9})
    void aQuantileOfManyRowsIsEachGroupsOwn(double level) {
        SplittableRandom random = new SplittableRandom(1);
        double[] g = Vectors.of(20_000, i -> i < 3 ? 3 : random.nextInt(3));
        double[] y =
                Vectors.of(g.length, i -> g[i] + Math.pow(10, g[i] - 1) * random.nextGaussian() / random.nextDouble());
        double[] residuals = Glm.of("y ~ factor(g)")
                .withFamily(Family.quantile(level))
                .fit(Table.of("g", g, "y", y))
                .residuals();
        for (int k = 0; k < 4; k++) {
            int group = k;
            double[] own = IntStream.range(0, g.length)
                    .filter(i -> g[i] == group)
                    .mapToDouble(i -> residuals[i])
                    .toArray();
            assertThat((double) Arrays.stream(own).filter(r -> r < -1e-7).count())
                    .isLessThanOrEqualTo(level * own.length);
            assertThat((double) Arrays.stream(own).filter(r -> r < 1e-7).count())
                    .isGreaterThanOrEqualTo(level * own.length);
        }
    }

    /** Cubics without knots span the same columns as the powers, which are summed row by row. */
    @Test
    void manySplinesAreSummedAsTheirPowersAre() {
        SplittableRandom random = new SplittableRandom(2);
        Table.Builder builder =
                Table.builder().add("y", random.doubles(700).toArray()).add("g", Vectors.of(700, i -> i % 5));
        StringBuilder splines = new StringBuilder("y ~ factor(g)");
        StringBuilder powers = new StringBuilder(splines);
        for (int t = 0; t < 14; t++) {
            builder.add("x" + t, random.doubles(700).toArray());
            splines.append(" + smooth(x#, knots=[], lambda=0)".replace("#", "" + t));
            powers.append(" + x# + I(x#^2) + I(x#^3)".replace("#", "" + t));
        }
        Table table = builder.build();
        assertThat(Glm.of(splines.toString()).fit(table).fitted())
                .containsExactly(Glm.of(powers.toString()).fit(table).fitted(), within(1e-10));
    }
}
