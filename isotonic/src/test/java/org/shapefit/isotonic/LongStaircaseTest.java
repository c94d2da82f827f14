package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.Vectors;

class LongStaircaseTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void fittedValuesAndLossAgreeWithPredictionAcrossChunks(int kind) {
        Random random = new Random(kind);
        double[] x = Vectors.of(300_000, i -> Math.floorDiv(i, 3));
        double[] y = Vectors.of(x.length, i -> i / 1e5 + random.nextGaussian());
        Isotonic rising = Isotonic.of(Shape.INCREASING);
        IsotonicFit fit = List.of(rising, rising.withBounds(1, 2), rising.withQuantile(0.5))
                .get(kind)
                .fit(x, y);
        double[] predicted = fit.predict(x);
        assertThat(Arrays.mismatch(fit.fitted(), predicted)).isEqualTo(-1);
        assertThat(fit.loss())
                .isCloseTo(
                        Arrays.stream(Vectors.minus(y, predicted))
                                .map(r -> kind == 2 ? Math.abs(r) / 2 : r * r)
                                .sum(),
                        withinPercentage(1e-9));
    }
}
