package org.shapefit.core.internal.qp;

import java.util.Arrays;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.parallel.Parallel;

/** Sparse rows laid end to end, so that a product streams through memory. */
record CompressedRows(int[] starts, int[] index, double[] value) {
    static CompressedRows of(SparseRow[] rows) {
        int[] starts = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            starts[i + 1] = Math.addExact(starts[i], rows[i].size());
        }
        CompressedRows all = new CompressedRows(starts, new int[starts[rows.length]], new double[starts[rows.length]]);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i].index(), 0, all.index, starts[i], rows[i].size());
            System.arraycopy(rows[i].value(), 0, all.value, starts[i], rows[i].size());
        }
        return all;
    }

    int size() {
        return starts.length - 1;
    }

    SparseRow row(int i) {
        return new SparseRow(
                Arrays.copyOfRange(index, starts[i], starts[i + 1]),
                Arrays.copyOfRange(value, starts[i], starts[i + 1]));
    }

    /** Returns the transpose, with each row first multiplied by its factor, and without zeros. */
    CompressedRows transpose(int width, double[] factors) {
        int[] next = new int[width + 1];
        for (int i = 0; i < size(); i++) {
            for (int k = starts[i]; k < starts[i + 1]; k++) {
                next[index[k] + 1] += factors[i] * value[k] == 0 ? 0 : 1;
            }
        }
        for (int k = 1; k < next.length; k++) {
            next[k] += next[k - 1];
        }
        CompressedRows result = new CompressedRows(next.clone(), new int[next[width]], new double[next[width]]);
        for (int i = 0; i < size(); i++) {
            for (int k = starts[i]; k < starts[i + 1]; k++) {
                if (factors[i] * value[k] != 0) {
                    result.index[next[index[k]]] = i;
                    result.value[next[index[k]]++] = factors[i] * value[k];
                }
            }
        }
        return result;
    }

    /** Returns the product with a vector, on all cores. */
    double[] times(double[] x) {
        double[] result = new double[size()];
        Parallel.ranges(result.length, Parallel.CHUNK / 4, (from, to) -> {
            for (int i = from; i < to; i++) {
                double sum = 0;
                for (int k = starts[i]; k < starts[i + 1]; k++) {
                    sum += value[k] * x[index[k]];
                }
                result[i] = sum;
            }
        });
        return result;
    }
}
