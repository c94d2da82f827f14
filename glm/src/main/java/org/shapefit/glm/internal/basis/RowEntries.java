package org.shapefit.glm.internal.basis;

import java.util.List;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;

/** The entries of a design row after row, for work that takes a row at a time. Each row has the same number. */
public record RowEntries(int width, int[] columns, double[] values) {
    /** Makes room for some rows. */
    RowEntries(int rows, int width) {
        this(width, new int[rows * width], new double[rows * width]);
    }

    /** Returns the entries of some runs. */
    public static RowEntries of(List<Run> runs, int rows) {
        RowEntries entries =
                new RowEntries(rows, runs.stream().mapToInt(Run::length).sum());
        entries.put(runs, IntStream.range(0, rows).toArray());
        return entries;
    }

    /** Writes the entries of some runs into the rows that they stand for. */
    void put(List<Run> runs, int[] rows) {
        int slot = 0;
        for (Run run : runs) {
            for (int k = 0; k < run.length(); k++, slot++) {
                double[] own = run.values()[k];
                for (int i = 0; i < rows.length; i++) {
                    columns[rows[i] * width + slot] = run.start(i) + k;
                    values[rows[i] * width + slot] = own[i];
                }
            }
        }
    }

    /** Returns them as runs, given that so many at a time lie in neighbouring columns. */
    public List<Run> runs(int length) {
        int rows = values.length / width;
        return Lists.of(width / length, run -> {
            int[] places = new int[rows];
            double[][] own = new double[length][rows];
            for (int i = 0; i < rows; i++) {
                int at = i * width + run * length;
                places[i] = columns[at];
                for (int k = 0; k < length; k++) {
                    own[k][i] = values[at + k];
                }
            }
            return new Run(0, places, own);
        });
    }

    /**
     * Returns the entries whose row i is own[i] times row i + 1, less before[i] times row i. There are twice as many,
     * of which those that the two rows share leave zeros at the end.
     */
    public RowEntries differenced(double[] own, double[] before) {
        RowEntries white = new RowEntries(own.length, 2 * width);
        for (int i = 0, at = 0; i < own.length; i++) {
            int middle = (i + 1) * width;
            int a = middle - width;
            int b = middle;
            for (int end = at + 2 * width; at < end; at++) {
                int first = a < middle ? columns[a] : Integer.MAX_VALUE;
                int second = b < middle + width ? columns[b] : Integer.MAX_VALUE;
                int column = Math.min(first, second);
                white.columns[at] = column == Integer.MAX_VALUE ? white.columns[at - 1] : column;
                if (column != Integer.MAX_VALUE) {
                    white.values[at] = (second == column ? own[i] * values[b++] : 0)
                            - (first == column ? before[i] * values[a++] : 0);
                }
            }
        }
        return white;
    }
}
