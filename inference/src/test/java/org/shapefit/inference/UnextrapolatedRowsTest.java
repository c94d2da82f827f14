package org.shapefit.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shapefit.core.Extrapolation;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Glm;
import org.shapefit.glm.GlmFit;
import org.shapefit.glm.Table;

/** A model that is not extrapolated says nothing beyond its data, and within them says what any other does. */
class UnextrapolatedRowsTest {
    private static final double[] X = Vectors.of(120, i -> 1 + i % 17 / 2.0);
    private static final double[] Z = Vectors.of(120, i -> Math.sin(i));
    private static final Table DATA =
            Table.of("x", X, "z", Z, "y", Vectors.of(120, i -> Math.sqrt(X[i]) + Z[i] + Math.cos(i * i) / 2));

    private static Table at(double... x) {
        return Table.of("x", x, "z", new double[x.length]);
    }

    private static GlmFit fit(String formula) {
        return Glm.of(formula).withExtrapolation(Extrapolation.MISSING).fit(DATA);
    }

    @ParameterizedTest
    @ValueSource(strings = {"y ~ increasing(x) + increasing(z)", "y ~ increasing(x) + z + smooth(x, z, k=5)"})
    void aBandIsMissingThereAndLeavesTheOtherRowsAlone(String formula) {
        Bands bands = Bands.of(fit(formula).model());
        for (BiFunction<Table, Double, Band> kind :
                List.<BiFunction<Table, Double, Band>>of(bands::pointwise, bands::simultaneous, bands::prediction)) {
            Band all = kind.apply(at(0, 2, 20, 8), 0.9);
            Band within = kind.apply(at(2, 8), 0.9);
            for (Function<Band, double[]> side : List.<Function<Band, double[]>>of(Band::lower, Band::upper)) {
                double[] expected = side.apply(within);
                assertThat(side.apply(all)).containsExactly(Double.NaN, expected[0], Double.NaN, expected[1]);
            }
            assertThat(all.warnings()).noneMatch(warning -> warning.contains("do not determine"));
        }
    }

    @Test
    void aProfileOrATestThereIsRefused() {
        GlmFit fit = fit("y ~ increasing(x) + z");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Profile.ofMean(fit, at(20), 0))
                .withMessageContaining("not extrapolated");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ConstrainedTest.create().of(fit, "curve(x, 20) >= curve(x, 2)"))
                .withMessageContaining("curve(x, 20) lies beyond the range");
    }
}
