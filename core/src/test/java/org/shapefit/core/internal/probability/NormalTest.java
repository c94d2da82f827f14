package org.shapefit.core.internal.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NormalTest {
    /** R 4.2.2: qnorm(p). */
    @ParameterizedTest
    @CsvSource({"1e-300, -37.0470962993612", "1e-17, -8.4937932241096", "0.975, 1.95996398454005"})
    void quantilesKeepTheirDigitsInTheTail(double p, double z) {
        assertThat(Normal.quantile(p)).isCloseTo(z, within(1e-13));
        assertThat(Normal.below(z)).isCloseTo(p, withinPercentage(1e-9));
    }

    @Test
    void theEndsAndWhatIsNoProbability() {
        assertThat(Normal.below(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(Normal.below(Double.NaN)).isNaN();
        assertThat(Normal.quantile(0)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Normal.quantile(1.5)).isNaN();
    }
}
