package org.shapefit.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class NormalTest {
    @Test
    void theTailAgreesWithTheIncompleteGammaFunction() {
        for (double z = -37; z < 9; z += 0.01371) {
            assertThat(Normal.below(z))
                    .isCloseTo(Erf.erfc(-z / Math.sqrt(2)) / 2, withinPercentage(1e-12 * (2 + z * z)));
        }
        assertThat(Normal.below(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(Normal.below(Double.NaN)).isNaN();
    }
}
