package org.shapefit.glm.internal.scoring;

import java.io.Serializable;
import java.util.ArrayList;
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
     * Numbers are tallied in cells, this many to each doubling of the distance from the least, so skew does no harm.
     */
    private static final int CELLS_PER_DOUBLING = 64;

    /** All numbers within this share of the range from the least are in one cell. */
    private static final double NEAREST = 0x1p-40;

    /** The weight in each cell of a column, and the weighted sum of its numbers there. */
    public static final class Tally implements Serializable {
        private static final long serialVersionUID = 1L;
        private final TreeMap<String, Double> labels = new TreeMap<>();
        private final TreeMap<Double, double[]> cells = new TreeMap<>();
        private double gaps;

        /** Adds a block whose gaps are filled. Without the column's extent, each distinct number is a cell. */
        public void add(Frame block, String name, @Nullable Extent extent, double[] weights) {
            Column column = block.column(name);
            double[] missing = new Missing(name).compute(block);
            for (int row = 0; row < weights.length; row++) {
                if (weights[row] == 0 || missing[row] == 1) {
                    gaps += weights[row];
                } else if (column instanceof Column.Numbers numbers) {
                    double x = numbers.values()[row];
                    add(extent == null ? x + 0.0 : cell(x, extent), weights[row], weights[row] * x);
                } else {
                    labels.merge(String.valueOf(column.label(row)), weights[row], Double::sum);
                }
            }
        }

        private static double cell(double x, Extent extent) {
            double place = x > extent.least() ? (x - extent.least()) / (extent.greatest() - extent.least()) : 0;
            return Math.floor(CELLS_PER_DOUBLING * Math.log(Math.max(NEAREST, place)) / Math.log(2));
        }

        private void add(double cell, double weight, double sum) {
            double[] sums = cells.computeIfAbsent(cell, unused -> new double[2]);
            sums[0] += weight;
            sums[1] += sum;
        }

        /** Adds the tally of other rows. */
        public void add(Tally other) {
            other.labels.forEach((label, weight) -> labels.merge(label, weight, Double::sum));
            other.cells.forEach((cell, sums) -> add(cell, sums[0], sums[1]));
            gaps += other.gaps;
        }

        /** Returns the shares, given the extent that the rows were added with. */
        public ColumnShares shares(@Nullable Extent extent) {
            Map<Serializable, Double> weights = new LinkedHashMap<>(labels);
            if (extent == null) {
                cells.forEach((value, sums) -> weights.put(value, sums[0]));
            } else {
                // Rounding must not take a mean outside the data, where a curve may have no value.
                stretches()
                        .forEach(sums -> weights.merge(
                                Math.max(extent.least(), Math.min(extent.greatest(), sums[1] / sums[0])),
                                sums[0],
                                Double::sum));
            }
            if (gaps > 0) {
                weights.put(Double.NaN, gaps);
            }
            double[] all =
                    weights.values().stream().mapToDouble(weight -> weight).toArray();
            return new ColumnShares(List.copyOf(weights.keySet()), Vectors.scaled(1 / Vectors.sum(all), all));
        }

        /** Joins the cells whose middles lie in the same equal part of the weight, if there are too many. */
        private List<double[]> stretches() {
            if (cells.size() <= MOST_VALUES) {
                return List.copyOf(cells.values());
            }
            double total = cells.values().stream().mapToDouble(sums -> sums[0]).sum();
            Map<Integer, double[]> parts = new TreeMap<>();
            double below = 0;
            for (double[] sums : cells.values()) {
                int part = (int) (MOST_VALUES * (below + sums[0] / 2) / total);
                parts.merge(part, sums, (first, second) -> Vectors.step(first, 1, second));
                below += sums[0];
            }
            return List.copyOf(parts.values());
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
