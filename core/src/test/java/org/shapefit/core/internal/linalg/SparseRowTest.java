package org.shapefit.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparseRowTest {
    @Test
    void aSumLosesWhatCancelsButNothingThatIsNotFinite() {
        double infinity = Double.POSITIVE_INFINITY;
        SparseRow first = SparseRow.of(new double[] {Double.NaN, 1, infinity, 2, 0});
        SparseRow second = SparseRow.of(new double[] {0, Double.NaN, 1, 2, 3});
        for (double cancelled : new double[] {0, 1e-12}) {
            SparseRow difference = first.plus(-1, second, cancelled);
            assertThat(difference.index()).containsExactly(0, 1, 2, 4);
            assertThat(difference.value()).containsExactly(Double.NaN, Double.NaN, infinity, -3);
        }
    }
}
