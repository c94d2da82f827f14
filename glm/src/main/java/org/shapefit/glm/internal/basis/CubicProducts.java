package org.shapefit.glm.internal.basis;

import java.util.Arrays;
import java.util.List;
import org.shapefit.core.internal.linalg.Fused;

/**
 * X'WX for a block of rows with several cubic splines. Taken row by row, the products are scattered over a matrix that
 * outgrows the cache. Here one pair of terms is taken at a time, and summed over the rows in a small tile of its own.
 */
final class CubicProducts {
    /** The B-splines of a cubic that are not zero in a row. */
    static final int ORDER = 4;

    private CubicProducts() {}

    /**
     * One term's entries, packed.
     *
     * @param first the least column that the block reaches
     * @param size how many it spans from there
     * @param starts each row's first column, counted from the least
     */
    private record Spline(int first, int size, int[] starts, double[] values) {
        static Spline of(SparseDesign design, int slot, int rows) {
            int[] starts = new int[rows];
            double[] values = new double[ORDER * rows];
            int least = Integer.MAX_VALUE;
            int greatest = 0;
            for (int i = 0, at = slot; i < rows; i++, at += design.width()) {
                starts[i] = design.columns()[at];
                least = Math.min(least, starts[i]);
                greatest = Math.max(greatest, starts[i]);
                System.arraycopy(design.values(), at, values, ORDER * i, ORDER);
            }
            for (int i = 0; i < rows; i++) {
                starts[i] -= least;
            }
            return new Spline(least, greatest - least + ORDER, starts, values);
        }
    }

    /** Adds every product that involves a spline, given the slots at which the splines begin and the other slots. */
    static void add(
            SparseDesign design,
            int[] cubic,
            int[] others,
            double[] weights,
            double[] scores,
            double[][] gram,
            double[] score) {
        int rows = weights.length;
        List<Spline> splines = Arrays.stream(cubic)
                .mapToObj(slot -> Spline.of(design, slot, rows))
                .toList();
        int largest = splines.stream().mapToInt(Spline::size).max().orElse(0);
        double[] tile = new double[largest * largest];
        double[] weighted = new double[ORDER * rows];
        for (int a = 0; a < splines.size(); a++) {
            Spline left = splines.get(a);
            for (int at = 0; at < weighted.length; at++) {
                weighted[at] = weights[at / ORDER] * left.values[at];
                score[left.first + left.starts[at / ORDER] + at % ORDER] += scores[at / ORDER] * left.values[at];
            }
            for (Spline right : splines.subList(a, splines.size())) {
                addPair(left.starts, weighted, right, tile);
                for (int i = 0; i < left.size; i++) {
                    double[] row = gram[left.first + i];
                    for (int j = 0; j < right.size; j++) {
                        row[right.first + j] += tile[i * right.size + j];
                    }
                }
                Arrays.fill(tile, 0, left.size * right.size, 0);
            }
            for (int slot : others) {
                addOther(design, slot, left, weighted, gram);
            }
        }
    }

    private static void addPair(int[] starts, double[] weighted, Spline right, double[] tile) {
        int stride = right.size;
        int[] others = right.starts;
        double[] values = right.values;
        for (int i = 0; i < starts.length; i++) {
            double b0 = values[ORDER * i];
            double b1 = values[ORDER * i + 1];
            double b2 = values[ORDER * i + 2];
            double b3 = values[ORDER * i + 3];
            int at = starts[i] * stride + others[i];
            addFour(tile, at, weighted[ORDER * i], b0, b1, b2, b3);
            addFour(tile, at + stride, weighted[ORDER * i + 1], b0, b1, b2, b3);
            addFour(tile, at + 2 * stride, weighted[ORDER * i + 2], b0, b1, b2, b3);
            addFour(tile, at + 3 * stride, weighted[ORDER * i + 3], b0, b1, b2, b3);
        }
    }

    /** The last entry comes first, so that one check of the bounds serves all four. */
    private static void addFour(double[] sums, int at, double factor, double b0, double b1, double b2, double b3) {
        sums[at + 3] = Fused.add(factor, b3, sums[at + 3]);
        sums[at] = Fused.add(factor, b0, sums[at]);
        sums[at + 1] = Fused.add(factor, b1, sums[at + 1]);
        sums[at + 2] = Fused.add(factor, b2, sums[at + 2]);
    }

    /** Adds a spline's products with one other entry of each row, on whichever side is the upper triangle. */
    private static void addOther(SparseDesign design, int slot, Spline spline, double[] weighted, double[][] gram) {
        for (int i = 0, at = slot; i < spline.starts.length; i++, at += design.width()) {
            int column = design.columns()[at];
            double value = design.values()[at];
            int first = spline.first + spline.starts[i];
            for (int k = 0; k < ORDER; k++) {
                gram[Math.min(column, first + k)][Math.max(column, first + k)] += value * weighted[ORDER * i + k];
            }
        }
    }
}
