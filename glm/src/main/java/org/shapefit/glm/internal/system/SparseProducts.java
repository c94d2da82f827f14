package org.shapefit.glm.internal.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Compressed;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Triplets;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.basis.Run;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.likelihood.CrossProducts;
import org.shapefit.glm.internal.likelihood.DenseProducts;

/**
 * Cross products of a model with wide terms. Those of the narrow columns are a dense matrix. Any that involve a wide
 * column are listed, in that column's row, with its score as one more column.
 */
final class SparseProducts implements CrossProducts {
    private final int size;

    /** The model's column for each narrow one. */
    private final int[] narrowColumns;

    private final DenseProducts narrow;
    private Triplets listed;
    private @Nullable Compressed gram;

    SparseProducts(int size, int[] narrowColumns) {
        this.size = size;
        this.narrowColumns = narrowColumns;
        narrow = new DenseProducts(narrowColumns.length);
        listed = new Triplets(size + 1);
    }

    @Override
    public void add(SparseDesign design, double[] weights, double[] scores) {
        List<Run> ofNarrow = new ArrayList<>();
        List<Run> renumbered = new ArrayList<>();
        List<Run> ofWide = new ArrayList<>();
        for (Run run : design.runs()) {
            int place = Arrays.binarySearch(narrowColumns, run.first());
            (place < 0 ? ofWide : ofNarrow).add(run);
            if (place >= 0) {
                renumbered.add(run.shifted(place - run.first()));
            }
        }
        narrow.add(new SparseDesign(design.rows(), renumbered), weights, scores);
        RowEntries wide = RowEntries.of(ofWide, design.rows());
        RowEntries others = RowEntries.of(ofNarrow, design.rows());
        int reached = 0;
        for (double value : wide.values()) {
            reached += value == 0 ? 0 : 1;
        }
        Terms terms = new Terms(reached * (others.width() + reached / Math.max(1, design.rows()) + 2));
        for (int i = 0; i < design.rows(); i++) {
            int end = (i + 1) * wide.width();
            for (int own = i * wide.width(); own < end; own++) {
                if (wide.values()[own] != 0) {
                    int column = wide.columns()[own];
                    double weighted = weights[i] * wide.values()[own];
                    terms.add(column, size, scores[i] * wide.values()[own]);
                    for (int at = i * others.width(); at < (i + 1) * others.width(); at++) {
                        terms.add(column, others.columns()[at], weighted * others.values()[at]);
                    }
                    for (int at = own; at < end; at++) {
                        terms.add(column, wide.columns()[at], weighted * wide.values()[at]);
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
            int place = Arrays.binarySearch(narrowColumns, column);
            if (place >= 0) {
                narrow.score()[place] += score * row.value()[k];
            } else {
                terms.add(column, size, score * row.value()[k]);
            }
            for (int j = 0; j < row.size(); j++) {
                int other = Arrays.binarySearch(narrowColumns, row.index()[j]);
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

        int[] columns = narrowColumns;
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
        SparseProducts sum = new SparseProducts(size, narrowColumns);
        sum.gram = new Compressed(own.columns(), own.start(), own.index(), values);
        return sum;
    }
}
