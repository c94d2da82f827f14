package org.shapefit.glm.internal.basis;

import java.util.List;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** The design matrix of one block, as runs of entries that rise in column within every row. */
public record SparseDesign(int rows, List<Run> runs) {
    /** Returns one row. */
    public SparseRow row(int i) {
        int width = 0;
        for (Run run : runs) {
            width += run.length();
        }
        int[] columns = new int[width];
        double[] values = new double[width];
        int at = 0;
        for (Run run : runs) {
            for (int k = 0; k < run.length(); k++) {
                columns[at] = run.start(i) + k;
                values[at++] = run.values()[k][i];
            }
        }
        return new SparseRow(columns, values);
    }

    /** Returns the entries row after row. */
    public RowEntries byRow() {
        return RowEntries.of(runs, rows);
    }

    /** Returns it with its columns moved right. */
    public SparseDesign shifted(int columns) {
        return new SparseDesign(rows, Lists.map(runs, run -> run.shifted(columns)));
    }

    /** Adds X'v to the sums. */
    public void addTransposed(double[] vector, double[] sums) {
        runs.forEach(run -> run.addTransposed(vector, sums));
    }

    /** Returns Xβ. */
    public double[] times(double[] beta) {
        double[] product = new double[rows];
        // The intercept comes first and may dwarf the rest, so it is added last.
        for (int r = runs.size() - 1; r >= 0; r--) {
            runs.get(r).addProduct(beta, product);
        }
        return product;
    }

    /** Adds Xβ to the sums, and returns them. */
    public double[] addProduct(double[] beta, double[] sums) {
        Vectors.addScaled(sums, 1, times(beta));
        return sums;
    }

    /** Returns the sum of the absolute terms of one row's x'β, which bounds its rounding error. */
    public double absoluteProduct(int row, double[] beta) {
        double sum = 0;
        for (Run run : runs) {
            for (int k = 0; k < run.length(); k++) {
                sum += Math.abs(run.values()[k][row] * beta[run.start(row) + k]);
            }
        }
        return sum;
    }

    /** Adds X'WX to the upper triangle of a matrix, whose lower one is then of no use. */
    public void addProducts(double[] weights, double[][] gram) {
        RunProducts.add(runs, weights, gram);
    }
}
