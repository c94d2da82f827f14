package org.shapefit.splines.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Shape;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

class KnotsTest {
    private static DistinctValues bulkAnd(int count, double... far) {
        return DistinctValues.of(
                DoubleStream.concat(IntStream.range(0, count).mapToDouble(i -> 100.0 * i / count), Arrays.stream(far))
                        .sorted()
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 40, 100_000})
    void codesOnBothSidesAreFoundAmongAnyNumberOfValues(int count) {
        assertThat(Gap.find(bulkAnd(count, -9999, 9999, 999_999), 10))
                .extracting(Gap::to)
                .containsExactly(0.0, 9999.0, 999_999.0);
        assertThat(Gap.find(bulkAnd(count, 150), 10)).isEmpty();
    }

    @Property(tries = 200, seed = "1")
    void ordinarySamplesHaveNoGapAndKeepEvenWeights(@ForAll long seed) {
        Random random = new Random(seed);
        DistinctValues x = DistinctValues.of(
                DoubleStream.generate(random::nextGaussian).limit(200).sorted().toArray());
        assertThat(Gap.find(x, 10)).isEmpty();
        CurveSpace curves = Knots.atQuantiles(x, 20, 3, List.of());
        assertThat(Roughness.of(curves, Roughness.Scale.LOCAL).root()[0].value())
                .containsExactly(
                        Roughness.of(curves, Roughness.Scale.EVEN).root()[0].value());
    }

    /** A line's coefficients are its values at the Greville points, the means of each function's inner knots. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void aLineAcrossGapsIsInTheSpaceAndHasNoRoughness(int degree) {
        DistinctValues x = bulkAnd(30, -1e4, 1e6, 1e6 + 1);
        CurveSpace curves = Knots.atQuantiles(x, 12, degree, Gap.find(x, 10));
        SplineSpace space = curves.splines();
        double[] line = Vectors.of(
                space.size(),
                j -> IntStream.rangeClosed(1, degree)
                                .mapToDouble(k -> space.knot(j + k))
                                .sum()
                        / degree);
        assertThat(SparseRow.combine(Vectors.select(line, curves.untied()), curves.directions(), line.length))
                .containsExactly(line, within(1e-9));
        Roughness roughness = Roughness.of(curves, Roughness.Scale.LOCAL);
        assertThat(roughness.rank()).isEqualTo(curves.untied().length - 2);
        assertThat(roughness.root()).allMatch(row -> row.clearedDot(line, 1e-12) == 0);
        assertThat(new ControlPolygon(curves).conditions(Shape.INCREASING))
                .allMatch(c -> c.row().dot(line) > 0);
    }

    @Test
    void aSurfacesFirstRowsHaveItsRank() {
        DistinctValues far = bulkAnd(30, 1e4);
        TensorProduct surface = new TensorProduct(List.of(
                Knots.atQuantiles(far, 5, 3, Gap.find(far, 2)),
                Knots.atQuantiles(bulkAnd(20), 4, 2, List.of()),
                Knots.atQuantiles(bulkAnd(20), 3, 1, List.of())));
        Roughness roughness = surface.roughness(Roughness.Scale.LOCAL);
        int size = 8 * 4 * 3;
        double[][] rows =
                Arrays.stream(roughness.root()).map(row -> row.dense(size)).toArray(double[][]::new);
        // The products of 1 and x in three variables are not penalised.
        assertThat(roughness.rank())
                .isEqualTo(surface.untied().length - 8)
                .isEqualTo(
                        RowSpace.of(Arrays.copyOf(rows, roughness.rank()), size).rank());
    }

    @Test
    void pointsBeyondTheDataExtendIt() {
        assertThat(DistinctValues.of(new double[] {1, 2, 4})
                        .extendedTo(new double[] {9, 3, 0, 0, 4})
                        .all())
                .containsExactly(0, 1, 2, 4, 9);
    }
}
