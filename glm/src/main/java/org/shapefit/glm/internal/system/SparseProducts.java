package org.shapefit.glm.internal.system;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Triplets;
import org.shapefit.glm.internal.basis.Basis;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.DenseProducts;
import org.shapefit.glm.internal.terms.Predictor;

/**
 * Cross products of a model with wide terms. Those of the narrow columns are a dense matrix. Any that involve a wide
 * column are listed, in that column's row, with its score as one more column.
 */
final class SparseProducts implements CrossProducts {
    private final Layout layout;
    private final DenseProducts narrow;
    private Triplets listed;
    private @Nullable Compressed gram;

    /**
     * Where the terms lie among a row's entries.
     *
     * @param shifts for each narrow entry, the number of wide columns before it
     * @param narrowColumns the model's column for each narrow one
     */
    record Layout(int size, int[] wideSlots, int[] narrowSlots, int[] shifts, int[] narrowColumns)
            implements Serializable {
        /** Takes how many times its basis's entries each term has in a row. */
        static Layout of(Predictor predictor, BitSet wide, int copies) {
            IntStream.Builder wideSlots = IntStream.builder();
            IntStream.Builder narrowSlots = IntStream.builder();
            IntStream.Builder shifts = IntStream.builder();
            IntStream.Builder columns = IntStream.builder();
            for (int t = 0, slot = 0, shift = 0; t < predictor.bases().size(); t++) {
                Basis basis = predictor.bases().get(t);
                for (int k = 0; k < copies * basis.width(); k++) {
                    (wide.get(t) ? wideSlots : narrowSlots).add(slot++);
                    if (!wide.get(t)) {
                        shifts.add(shift);
                    }
                }
                if (wide.get(t)) {
                    shift += basis.size();
                } else {
                    IntStream.range(predictor.first(t), predictor.first(t + 1)).forEach(columns);
                }
            }
            return new Layout(
                    predictor.size(),
                    wideSlots.build().toArray(),
                    narrowSlots.build().toArray(),
                    shifts.build().toArray(),
                    columns.build().toArray());
        }
    }

    SparseProducts(Layout layout) {
        this.layout = layout;
        narrow = new DenseProducts(layout.narrowColumns.length);
        listed = new Triplets(layout.size + 1);
    }

    @Override
    public void add(SparseDesign design, double[] weights, double[] scores) {
        narrow.add(design.only(layout.narrowSlots, layout.shifts, weights.length), weights, scores);
        int width = design.width();
        int[] columns = design.columns();
        double[] values = design.values();
        int reached = 0;
        for (int i = 0; i < weights.length; i++) {
            for (int slot : layout.wideSlots) {
                reached += values[i * width + slot] == 0 ? 0 : 1;
            }
        }
        int most = reached * (layout.narrowSlots.length + reached / Math.max(1, weights.length) + 2);
        Terms terms = new Terms(most);
        for (int i = 0; i < weights.length; i++) {
            for (int k = 0; k < layout.wideSlots.length; k++) {
                int own = i * width + layout.wideSlots[k];
                if (values[own] != 0) {
                    double weighted = weights[i] * values[own];
                    terms.add(columns[own], layout.size, scores[i] * values[own]);
                    for (int slot : layout.narrowSlots) {
                        terms.add(columns[own], columns[i * width + slot], weighted * values[i * width + slot]);
                    }
                    for (int later = k; later < layout.wideSlots.length; later++) {
                        int at = i * width + layout.wideSlots[later];
                        terms.add(columns[own], columns[at], weighted * values[at]);
                    }
                }
            }
        }
        listed.add(terms.part());
    }

    /** A list of terms that leaves out zeros. */
    private static final class Terms {
        private int[] rows;
        private int[] columns;
        private double[] values;
        private int count;

        Terms(int room) {
            rows = new int[room + 1];
            columns = new int[room + 1];
            values = new double[room + 1];
        }

        void add(int row, int column, double value) {
            if (count == rows.length) {
                rows = Arrays.copyOf(rows, 2 * count);
                columns = Arrays.copyOf(columns, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            rows[count] = row;
            columns[count] = column;
            values[count] = value;
            count += value == 0 ? 0 : 1;
        }

        Triplets.Part part() {
            return new Triplets.Part(rows, columns, values, count);
        }
    }

    /** Such rows are few, so each product is simply listed, on the side of the diagonal where a block would put it. */
    @Override
    public void addRow(SparseRow row, double weight, double score) {
        Terms terms = new Terms(row.size());
        for (int k = 0; k < row.size(); k++) {
            int column = row.index()[k];
            int place = Arrays.binarySearch(layout.narrowColumns, column);
            if (place >= 0) {
                narrow.score()[place] += score * row.value()[k];
            } else {
                terms.add(column, layout.size, score * row.value()[k]);
            }
            for (int j = 0; j < row.size(); j++) {
                int other = Arrays.binarySearch(layout.narrowColumns, row.index()[j]);
                double product = weight * row.value()[k] * row.value()[j];
                if (place >= 0 && other >= 0) {
                    narrow.gram()[place][other] += product;
                } else if (place < 0 && (other >= 0 || j >= k)) {
                    terms.add(column, row.index()[j], product);
                }
            }
        }
        listed.add(terms.part());
    }

    @Override
    public void add(CrossProducts other) {
        SparseProducts second = (SparseProducts) other;
        narrow.add(second.narrow);
        listed.add(second.listed);
    }

    /** Joins the list, its mirror image and the dense matrix into one sparse matrix. */
    @Override
    public double[] finish() {
        int size = layout.size;
        int[] columns = layout.narrowColumns;
        Compressed half = listed.sum();
        listed = new Triplets(0);
        double[] score = new double[size];
        new SparseRow(columns, narrow.finish()).addTo(score, 1);
        int[] start = new int[size + 1];
        for (int column : columns) {
            start[column + 1] = columns.length;
        }
        for (int row = 0; row < size; row++) {
            for (int at = half.start()[row]; at < half.start()[row + 1]; at++) {
                int column = half.index()[at];
                if (column == size) {
                    score[row] = half.value()[at];
                } else {
                    start[row + 1]++;
                    start[column + 1] += column == row ? 0 : 1;
                }
            }
        }
        for (int row = 0; row < size; row++) {
            start[row + 1] += start[row];
        }
        int[] next = Arrays.copyOf(start, size);
        int[] index = new int[start[size]];
        double[] value = new double[index.length];
        for (int k = 0; k < columns.length; k++) {
            System.arraycopy(columns, 0, index, next[columns[k]], columns.length);
            System.arraycopy(narrow.gram()[k], 0, value, next[columns[k]], columns.length);
            next[columns[k]] += columns.length;
        }
        for (int row = 0; row < size; row++) {
            for (int at = half.start()[row]; at < half.start()[row + 1]; at++) {
                int column = half.index()[at];
                if (column < size) {
                    index[next[row]] = column;
                    value[next[row]++] = half.value()[at];
                }
                if (column < size && column != row) {
                    index[next[column]] = row;
                    value[next[column]++] = half.value()[at];
                }
            }
        }
        gram = new Compressed(size, start, index, value);
        return score;
    }

    @Override
    public Compressed sparse() {
        return Objects.requireNonNull(gram);
    }

    @Override
    public double[] times(double[] x) {
        return sparse().times(x);
    }

    @Override
    public double[] diagonal() {
        return sparse().diagonal();
    }

    /** Each narrow row begins with all the narrow columns, which these are to be. */
    @Override
    public CrossProducts plus(int[] columns, double[][] block) {
        Compressed own = sparse();
        double[] values = own.value().clone();
        for (int j = 0; j < columns.length; j++) {
            for (int k = 0; k < columns.length; k++) {
                values[own.start()[columns[j]] + k] += block[j][k];
            }
        }
        SparseProducts sum = new SparseProducts(layout);
        sum.gram = new Compressed(own.columns(), own.start(), own.index(), values);
        return sum;
    }
}
