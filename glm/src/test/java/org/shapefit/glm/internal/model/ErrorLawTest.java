package org.shapefit.glm.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ErrorLawTest {
    /** SciPy 1.10.1: skewtest and kurtosistest on the squares of 1 to 30, whose moments these are. */
    @Test
    void theScoresAreThoseOfSciPy() {
        assertThat(ErrorLaw.skewnessScore(0.6190120345246887, 30)).isCloseTo(1.5479267804011096, within(1e-10));
        assertThat(ErrorLaw.kurtosisScore(2.116686119874099, 30)).isCloseTo(-1.209182874541852, within(1e-10));
    }
}
