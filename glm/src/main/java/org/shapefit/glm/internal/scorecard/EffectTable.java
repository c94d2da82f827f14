package org.shapefit.glm.internal.scorecard;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.model.RatedRows;

/**
 * The table of one column or of two. Its cells are numbered with the first column's band varying slowest.
 *
 * @param effects on η, beyond the base cell's
 * @param unbounded the part of each that has no finite estimate
 * @param height what the base cell itself adds to η
 */
record EffectTable(List<Bands> axes, double[] exposure, double[] effects, double[] unbounded, int base, double height) {
    /**
     * Averages a sum of terms over each cell. Each column keeps its own spread within a band, whatever band the other
     * is in, so an empty cell has a value too, and a model that is monotone in a column stays so.
     */
    static EffectTable of(RatedRows rows, TermSum sum, Banding banding) {
        List<Bands> axes = Lists.map(sum.columns(), banding::bands);
        double[] values = means(sum, banding, axes, true);
        double tolerance = sum.model().unbounded().tolerance(sum.model().predictor());
        double[] unbounded = sum.model().hasUnbounded()
                ? Vectors.map(
                        Vectors.minus(values, means(sum, banding, axes, false)),
                        part -> Math.abs(part) > tolerance ? part : 0)
                : new double[values.length];
        double[] exposure = new double[values.length];
        List<int[]> found = Lists.map(axes, axis -> axis.find(rows.frame()));
        for (int row = 0; row < rows.frame().size(); row++) {
            int at = row;
            exposure[cell(axes, k -> found.get(k)[at])] += rows.exposure()[row];
        }
        IntPredicate hasGap = cell -> IntStream.range(0, axes.size())
                .anyMatch(k -> band(axes, cell, k) == axes.get(k).present());
        int base = IntStream.range(0, values.length)
                .boxed()
                .max(Comparator.<Integer, Boolean>comparing(cell -> unbounded[cell] == 0 && !hasGap.test(cell))
                        .thenComparingDouble(cell -> exposure[cell]))
                .orElseThrow();
        return new EffectTable(
                axes,
                exposure,
                Vectors.map(values, value -> banding.cleared(value - values[base])),
                unbounded,
                base,
                values[base]);
    }

    private static double[] means(TermSum sum, Banding banding, List<Bands> axes, boolean whole) {
        Grid grid = banding.grid(sum.columns().get(0));
        List<Serializable> others = banding.others(sum, grid.column());
        double[] otherWeights = banding.otherWeights(sum, grid.column());
        Function<Serializable, double[]> along = sum.along(grid.column(), others, whole);
        int size = axes.stream().mapToInt(Bands::size).reduce(1, (a, b) -> a * b);
        double[] means = Vectors.filled(size, Double.NaN);
        double[] weights = new double[size];
        for (int i = 0; i < grid.values().size(); i++) {
            double[] values = along.apply(grid.values().get(i));
            for (int j = 0; j < values.length; j++) {
                List<Serializable> point = List.of(grid.values().get(i), others.get(j));
                int cell = cell(axes, k -> axes.get(k).find(point.get(k)));
                double weight = grid.weights()[i] * otherWeights[j];
                if (!Double.isNaN(values[j])) {
                    // The first value stands until one with some exposure comes.
                    means[cell] = weights[cell] == 0
                            ? values[j]
                            : means[cell] + weight / (weights[cell] + weight) * (values[j] - means[cell]);
                    weights[cell] += weight;
                }
            }
        }
        int[] undefined = Vectors.which(size, k -> Double.isNaN(means[k]));
        if (undefined.length > 0) {
            int cell = undefined[0];
            List<String> where = Lists.of(
                    axes.size(),
                    k -> axes.get(k).column() + " is " + axes.get(k).label(band(axes, cell, k)));
            throw new IllegalArgumentException(
                    sum.label() + " cannot be tabled: it has no value where " + String.join(" and ", where));
        }
        return means;
    }

    /** Returns the cell of a band in each column. */
    static int cell(List<Bands> axes, IntUnaryOperator band) {
        return axes.size() == 1
                ? band.applyAsInt(0)
                : band.applyAsInt(0) * axes.get(1).size() + band.applyAsInt(1);
    }

    /** Returns a cell's band in one column. */
    static int band(List<Bands> axes, int cell, int axis) {
        return axes.size() == 1
                ? cell
                : axis == 0 ? cell / axes.get(1).size() : cell % axes.get(1).size();
    }

    EffectTable withEffects(DoubleUnaryOperator change) {
        return new EffectTable(axes, exposure, Vectors.map(effects, change), unbounded, base, height);
    }
}
