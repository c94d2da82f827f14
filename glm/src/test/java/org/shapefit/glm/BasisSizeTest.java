package org.shapefit.glm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.probability.Samplers;

/** The default basis grows with the data, and a given one does not. */
class BasisSizeTest {
    private static final int ROWS = 30_000;
    private static final double[] X = new SplittableRandom(1).doubles(ROWS).toArray();

    private static GlmFit fit(String term, double[] truth) {
        return Glm.of("y ~ " + term)
                .fit(Table.of("x", X, "y", Vectors.step(truth, 1, Samplers.normal(new SplittableRandom(2), ROWS))));
    }

    private static double error(GlmFit fit, double[] truth) {
        return Vectors.norm(Vectors.minus(fit.fitted(), truth)) / Math.sqrt(ROWS);
    }

    @Test
    void aSteepCurveGetsMoreFunctionsUnlessTheyWereGiven() {
        double[] truth = Vectors.of(ROWS, i -> 2 * Math.tanh(50 * (X[i] - 0.3)));
        GlmFit grown = fit("increasing(x)", truth);
        GlmFit given = fit("increasing(x, k=20)", truth);
        // Least squares on 160 functions that held the truth would have this error.
        assertThat(error(grown, truth)).isLessThan(Math.sqrt(160.0 / ROWS));
        assertThat(grown.warnings()).isEmpty();
        assertThat(grown.model().formula()).hasToString("y ~ increasing(x)");
        assertThat(given.coefficients()).hasSize(20);
        assertThat(given.warnings()).anyMatch(warning -> warning.contains("too small"));
    }

    @Test
    void aGentleCurveOrAWrongShapeAsksForNoMore() {
        assertThat(fit("increasing(x)", Vectors.of(ROWS, i -> X[i] * X[i])).coefficients())
                .hasSize(20);
        assertThat(fit("increasing(x, k=8)", Vectors.of(ROWS, i -> Math.sin(5 * X[i])))
                        .warnings())
                .noneMatch(warning -> warning.contains("too small"));
    }
}
