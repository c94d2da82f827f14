package org.shapefit.examples;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shapefit.glm.Table;

/** The little vector arithmetic that the examples share. */
final class Algebra {
    private Algebra() {}

    static double sum(int count, IntToDoubleFunction term) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += term.applyAsDouble(i);
        }
        return sum;
    }

    static double[] vector(int size, IntToDoubleFunction entry) {
        return IntStream.range(0, size).mapToDouble(entry).toArray();
    }

    static double[][] matrix(int rows, IntFunction<double[]> row) {
        return IntStream.range(0, rows).mapToObj(row).toArray(double[][]::new);
    }

    /** Returns Xθ. */
    static double[] times(double[][] x, double[] theta) {
        return vector(x.length, i -> sum(theta.length, j -> x[i][j] * theta[j]));
    }

    /** Returns X'r. */
    static double[] transposeTimes(double[][] x, double[] r) {
        double[] product = new double[x[0].length];
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < product.length; j++) {
                product[j] += r[i] * x[i][j];
            }
        }
        return product;
    }

    /** Returns X'WX. */
    static double[][] gram(double[][] x, double[] weights) {
        return matrix(x[0].length, j -> transposeTimes(x, vector(x.length, i -> weights[i] * x[i][j])));
    }

    /** Returns a design with a column of ones and then the named columns. */
    static double[][] design(Table table, String... columns) {
        double[][] values = Arrays.stream(columns).map(table::numbers).toArray(double[][]::new);
        return matrix(table.rows(), i -> vector(columns.length + 1, j -> j == 0 ? 1 : values[j - 1][i]));
    }

    static String format(double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> String.format(Locale.ROOT, "%.4f", value))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
