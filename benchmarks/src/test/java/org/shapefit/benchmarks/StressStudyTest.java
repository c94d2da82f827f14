package org.shapefit.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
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

    /** On a few awkward data sets the working model's best λ never agrees with the fit that it gives. */
    @Test
    void aChoiceOfSmoothingThatDoesNotSettleIsRareAndReported() {
        long unsettled = IntStream.range(0, 1500)
                .mapToObj(AwkwardData::numbered)
                .flatMap(data -> data.model("increasing(x)").fit(data.table()).warnings().stream())
                .filter(warning -> warning.contains("limit on steps"))
                .count();
        assertThat(unsettled).isBetween(1L, 15L);
    }

    /** In this data set a far row's mean overflows while the negative binomial's size is sought. */
    @Test
    void aMeanThatOverflowsStillGivesASize() {
        assertThat(StressStudy.faults(6143, 1)).isEmpty();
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
