package org.shapefit.isotonic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.shapefit.core.Shape;

/** Small fits whose pooled values can be found by eye. */
class AccessorsTest {
    private static final double[] Y = {1, 5, 3, 9};

    @Test
    void valuesAndBoundsAreThoseOfThePooledFit() {
        assertThat(Isotonic.of(Shape.INCREASING)
                        .fit(new double[] {1, 2, 3, 4}, Y)
                        .model()
                        .values())
                .containsExactly(1, 4, 4, 9);
        PartialOrder chain = PartialOrder.grid(4, 1);
        assertThat(chain.size()).isEqualTo(4);
        assertThat(OrderedIsotonic.of(chain).fit(Y).fitted()).containsExactly(1, 4, 4, 9);
        assertThat(ComponentwiseIsotonic.of(Shape.INCREASING, Shape.DECREASING)
                        .withBounds(2, 8)
                        .fit(new double[][] {{1, 4}, {2, 3}, {3, 2}, {4, 1}}, Y)
                        .fitted())
                .containsExactly(2, 4, 4, 8);
    }
}
