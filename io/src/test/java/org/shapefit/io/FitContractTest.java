package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.Table;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.spi.Access;

/** What every kind of fit promises. */
class FitContractTest {
    private static final int SEEDS = Integer.getInteger("seeds", 3);

    @TempDir
    Path folder;

    private static Frame frame(Table table) {
        return Access.get().frame(table);
    }

    private static Table changed(Table table, String column, IntToDoubleFunction value) {
        return Access.get().table(frame(table).with(column, new Column.Numbers(Vectors.of(table.rows(), value))));
    }

    /** Rising x, far beyond the data, with the other columns fixed. */
    static Table grid() {
        return changed(Access.get().table(frame(FitKind.table(0)).select(new int[400])), "x", i -> -0.5 + i / 200.0);
    }

    @ParameterizedTest
    @EnumSource
    void rowOrderUnitsAndWeightlessRowsChangeNothing(FitKind kind) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Table table = FitKind.table(seed);
            double[] fitted = kind.fit.apply(table).fitted();
            int n = table.rows();
            int[] order = IntStream.range(0, n + 5).map(i -> (i * 37 + 11) % n).toArray();
            Table moved = Access.get().table(frame(table).select(order));
            Table other = changed(moved, "x", i -> i < n ? 1e12 * (moved.numbers("x")[i] + 3) : 1e15 * (i - n - 2));
            other = changed(
                    changed(other, "y", i -> 1e-9 * moved.numbers("y")[i]),
                    "w",
                    i -> i < n ? moved.numbers("w")[i] : 0);
            double[] again = Arrays.copyOf(kind.fit.apply(other).fitted(), n);
            double unit = Vectors.largest(again) < 1e-6 ? 1e9 : 1;
            assertThat(Vectors.scaled(unit, again))
                    .as("seed %d", seed)
                    .containsExactly(Vectors.select(fitted, Arrays.copyOf(order, n)), within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNIMODAL")
    void theShapeHoldsEverywhere(FitKind kind) {
        for (int seed = 0; seed < SEEDS; seed++) {
            double[] curve = kind.fit.apply(FitKind.table(seed)).model().predict(grid());
            assertThat(IntStream.range(1, curve.length)
                            .mapToDouble(i -> curve[i] - curve[i - 1])
                            .min()
                            .orElseThrow())
                    .isGreaterThan(-1e-12);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSavedModelPredictsBitForBit(FitKind kind) throws IOException {
        Table table = FitKind.table(1);
        FitKind.Outcome fit = kind.fit.apply(table);
        fit.model().write(folder.resolve("model.json"));
        ModelFile loaded = ModelFile.read(folder.resolve("model.json"));
        assertThat(loaded.predict(table)).isEqualTo(fit.fitted());
        assertThat(loaded.predict(grid())).isEqualTo(fit.model().predict(grid()));
        assertThat(loaded.predict(changed(table, "x", i -> Double.NaN))[0]).isNaN();
        loaded.write(folder.resolve("again.json"));
        assertThat(folder.resolve("again.json")).hasSameBinaryContentAs(folder.resolve("model.json"));
    }
}
