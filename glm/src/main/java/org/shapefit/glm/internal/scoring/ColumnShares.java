package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.data.Column;
import org.shapefit.glm.internal.data.Extent;
import org.shapefit.glm.internal.data.Fields;
import org.shapefit.glm.internal.data.Frame;
import org.shapefit.glm.internal.data.Missing;
import org.shapefit.glm.internal.data.RowReader;
import org.shapefit.glm.internal.data.Tree;

/**
 * How the fitted rows' weight is spread over one column: by level, or over at most {@link #MOST_VALUES} numbers, each
 * of which is the mean of a stretch.
 *
 * @param values each a label or a number, which is NaN for a gap
 * @param shares which sum to 1
 */
public record ColumnShares(List<Serializable> values, double[] shares) implements Serializable {
    /** The error of averaging a smooth curve at the means of this many stretches is about a thousandth of its bend. */
    private static final int MOST_VALUES = 32;

    /**
     * Numbers are tallied in cells, this many to each doubling of the distance from the least, from the greatest and
     * from 0. So neither skew nor a far code merges the rest, and zeros have a cell of their own.
     */
    private static final int CELLS_PER_DOUBLING = 64;

    /** A distance below this share of the range counts as none. */
    private static final double NEAREST = 0x1p-40;

    /** Some neighbouring numbers: their weight, their weighted sum and their ends. */
    private record Stretch(double weight, double sum, double least, double greatest) implements Serializable {
        Stretch plus(Stretch other) {
            return new Stretch(
                    weight + other.weight,
                    sum + other.sum,
                    Math.min(least, other.least),
                    Math.max(greatest, other.greatest));
        }

        /** Rounding must not move the mean of equal numbers, which may lie on a threshold or at a curve's end. */
        double mean() {
            return Math.max(least, Math.min(greatest, sum / weight));
        }
    }

    /** The weight at each label of a column, or in each cell of its numbers. */
    public static final class Tally implements Serializable {
        private static final long serialVersionUID = 1L;
        private final TreeMap<String, Double> labels = new TreeMap<>();
        private final TreeMap<Double, Stretch> cells = new TreeMap<>();
        private double gaps;

        /** Adds a block whose gaps are filled. Without the column's extent, each distinct number is a cell. */
        public void add(Frame block, String name, @Nullable Extent extent, double[] weights) {
            Column column = block.column(name);
            double[] missing = new Missing(name).compute(block);
            for (int row = 0; row < weights.length; row++) {
                if (weights[row] == 0 || missing[row] == 1) {
                    gaps += weights[row];
                } else if (column instanceof Column.Numbers numbers) {
                    double x = numbers.values()[row] + 0.0;
                    cells.merge(
                            extent == null ? x : cell(x, extent),
                            new Stretch(weights[row], weights[row] * x, x, x),
                            Stretch::plus);
                } else {
                    labels.merge(String.valueOf(column.label(row)), weights[row], Double::sum);
                }
            }
        }

        /** Each of the three parts rises with x, so their sum changes wherever one does. */
        private static double cell(double x, Extent extent) {
            double nearest = NEAREST * (extent.greatest() - extent.least());
            return steps(x - extent.least(), nearest)
                    - steps(extent.greatest() - x, nearest)
                    + Math.signum(x) * steps(Math.abs(x), nearest);
        }

        private static double steps(double distance, double nearest) {
            return distance > nearest ? Math.ceil(CELLS_PER_DOUBLING * Math.log(distance / nearest) / Math.log(2)) : 0;
        }

        /** Adds the tally of other rows. */
        public void add(Tally other) {
            other.labels.forEach((label, weight) -> labels.merge(label, weight, Double::sum));
            other.cells.forEach((cell, own) -> cells.merge(cell, own, Stretch::plus));
            gaps += other.gaps;
        }

        /** Returns the shares, given the extent that the rows were added with. */
        public ColumnShares shares(@Nullable Extent extent) {
            Map<Serializable, Double> weights = new LinkedHashMap<>(labels);
            for (Stretch own : extent == null ? cells.values() : stretches()) {
                weights.put(own.mean(), own.weight);
            }
            if (gaps > 0) {
                weights.put(Double.NaN, gaps);
            }
            double[] all =
                    weights.values().stream().mapToDouble(weight -> weight).toArray();
            return new ColumnShares(List.copyOf(weights.keySet()), Vectors.scaled(1 / Vectors.sum(all), all));
        }

        /** Joins the cells whose middles lie in the same equal part of the weight, if there are too many. */
        private Collection<Stretch> stretches() {
            if (cells.size() <= MOST_VALUES) {
                return cells.values();
            }
            double total = cells.values().stream().mapToDouble(Stretch::weight).sum();
            Map<Integer, Stretch> parts = new TreeMap<>();
            double below = 0;
            for (Stretch cell : cells.values()) {
                parts.merge((int) (MOST_VALUES * (below + cell.weight / 2) / total), cell, Stretch::plus);
                below += cell.weight;
            }
            return parts.values();
        }
    }

    /** Puts one of its values in a column of a row. */
    void set(int value, RowReader.Values row, int column) {
        row.numbers()[column] = values.get(value) instanceof Double number ? number : Double.NaN;
        row.labels()[column] = values.get(value) instanceof String label ? label : null;
    }

    /** Returns its fields in a model file. A gap comes last, so it is the share that has no value. */
    Fields save(String name) {
        return new Fields()
                .put("name", name)
                .put("values", Lists.filter(values, value -> !value.equals(Double.NaN)))
                .put("shares", shares);
    }

    static ColumnShares read(Tree entry) {
        List<Serializable> values = new ArrayList<>();
        entry.get("values")
                .list()
                .forEach(own -> values.add(own.value() instanceof String label ? label : (Serializable) own.number()));
        if (entry.get("shares").list().size() > values.size()) {
            values.add(Double.NaN);
        }
        return new ColumnShares(List.copyOf(values), entry.get("shares").numbers(values.size()));
    }
}
