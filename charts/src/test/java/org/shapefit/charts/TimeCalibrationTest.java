package org.shapefit.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Times;

/** The values are worked by hand. */
class TimeCalibrationTest {
    @Test
    void aRowIsAtRiskOnlyAfterItsEntry() {
        double[] exits = {0.2, 0.4, 0.6, 0.8};
        Times times = new Times(null, exits, new double[] {0.2, Double.POSITIVE_INFINITY, 0.6, 0.8});
        assertThat(TimeCalibration.kaplanMeier(new double[] {0, 0, 0.2, 0.5}, exits, times, Vectors.filled(4, 1))[1])
                .containsExactly(new double[] {0.5, 0.5, 0.75, 1}, within(1e-12));
    }

    /** The wide row is shared out as the other two are, by three to one. */
    @Test
    void anIntervalGoesWhereTheOtherRowsAre() {
        double[] below = TimeCalibration.turnbull(
                new double[] {0.12, 0.8, 0}, new double[] {0.12, 0.85, 1}, new double[] {3, 1, 4})[1];
        assertThat(new double[] {below[2], below[3], below[16], below[20]})
                .containsExactly(new double[] {0, 0.75, 0.75, 1}, within(1e-4));
    }
}
