package org.shapefit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StressStudyTest {
    @Test
    void aSliceOfTheStressStudyHasNoFault() {
        assertThat(StressStudy.faults(0, 800)).isEmpty();
    }
}
