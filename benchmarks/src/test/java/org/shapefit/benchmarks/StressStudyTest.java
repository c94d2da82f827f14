package org.shapefit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;
import org.shapefit.isotonic.Isotonic;

@Tag("ci")
class StressStudyTest {
    @Test
    void aSliceOfTheStressStudyHasNoFault() {
        assertThat(StressStudy.faults(0, 800)).isEmpty();
    }

    @Test
    void aChoiceOfSmoothingThatDoesNotSettleIsRare() {
        long unsettled = IntStream.range(0, 1500)
                .mapToObj(AwkwardData::numbered)
                .flatMap(data -> data.model("increasing(x)").fit(data.table()).warnings().stream())
                .filter(warning -> warning.contains("limit on steps"))
                .count();
        assertThat(unsettled).isLessThanOrEqualTo(15);
    }

    /**
     * Each has one far x. In 6143 its mean overflows while a size is sought; in 11278 and 11678 it is separated, and a
     * spline could stop short of the line; in 19863 it makes the terms of every η vast.
     */
    @ParameterizedTest
    @ValueSource(ints = {6143, 11278, 11678, 19863})
    void oneFarRowDoesNotSpoilAFit(int dataSet) {
        assertThat(StressStudy.faults(dataSet, 1)).isEmpty();
    }

    /**
     * Each has random effects. The first three are gamma with the identity link and means next to its edge, the next
     * three have offsets up to 100 under the log link, and in the last two a far x leaves the Hessian singular.
     */
    @ParameterizedTest
    @ValueSource(ints = {1313, 1664, 2132, 1691, 2588, 3056, 1762, 3014})
    void awkwardGroupsDoNotSpoilAFit(int dataSet) {
        assertThat(NewModelStress.faults(dataSet)).isEmpty();
    }

    /** The oracle is the isotonic module's convex fit, a different algorithm. */
    @Test
    void anUnsmoothedConvexTermOnManyValuesIsTheConvexRegression() {
        Random random = new Random(1);
        double[] x = random.doubles(600).toArray();
        double[] y =
                Arrays.stream(x).map(at -> 4 * at * at + random.nextGaussian()).toArray();
        assertThat(Glm.of("y ~ convex(x, smooth=false)")
                        .fit(Table.of("x", x, "y", y))
                        .fitted())
                .containsExactly(Isotonic.of(Shape.CONVEX).fit(x, y).fitted(), within(1e-7));
    }
}
