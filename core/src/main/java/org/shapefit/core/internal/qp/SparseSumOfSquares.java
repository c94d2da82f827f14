package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.shapefit.core.internal.AccurateVector;
import org.shapefit.core.internal.Checks;
import org.shapefit.core.internal.Matrices;
import org.shapefit.core.internal.Parallel;
import org.shapefit.core.internal.SparseRow;
import org.shapefit.core.internal.Vectors;

/** ½ Σ w (y − Xθ)² for a sparse X, through products alone. Whatever needs a factorisation goes to a dense copy. */
public final class SparseSumOfSquares implements Regression {
    private final SparseRow[] given;
    private final double[] weights;
    private final double[] units;
    /** W^½ X in the equilibrated variables, by rows and by columns, so that both products run on all cores. */
    private final SparseRow[] rows;

    private final SparseRow[] columns;

    /** Shares the rows and weights. */
    public SparseSumOfSquares(SparseRow[] design, int width, double[] weights) {
        given = design;
        this.weights = weights;
        SparseRow[] weighted = new SparseRow[design.length];
        Arrays.setAll(
                weighted,
                i -> new SparseRow(design[i].index(), Vectors.scaled(Math.sqrt(weights[i]), design[i].value())));
        SparseRow[] unscaled = transpose(weighted, width);
        units = Vectors.of(
                width, j -> unscaled[j].size() == 0 ? 0 : 1 / Vectors.powerOfTwo(Vectors.norm(unscaled[j].value())));
        columns = new SparseRow[width];
        Arrays.setAll(columns, j -> new SparseRow(unscaled[j].index(), Vectors.scaled(units[j], unscaled[j].value())));
        rows = transpose(columns, design.length);
    }

    private static SparseRow[] transpose(SparseRow[] rows, int width) {
        int[] sizes = new int[width];
        for (SparseRow row : rows) {
            for (int k = 0; k < row.size(); k++) {
                sizes[row.index()[k]] += row.value()[k] == 0 ? 0 : 1;
            }
        }
        SparseRow[] columns = new SparseRow[width];
        Arrays.setAll(columns, j -> new SparseRow(new int[sizes[j]], new double[sizes[j]]));
        for (int i = rows.length - 1; i >= 0; i--) {
            for (int k = 0; k < rows[i].size(); k++) {
                int j = rows[i].index()[k];
                if (rows[i].value()[k] != 0) {
                    columns[j].index()[--sizes[j]] = i;
                    columns[j].value()[sizes[j]] = rows[i].value()[k];
                }
            }
        }
        return columns;
    }

    private static double[] product(SparseRow[] matrix, double[] x) {
        double[] result = new double[matrix.length];
        Parallel.ranges(matrix.length, Parallel.CHUNK / 4, (from, to) -> {
            for (int i = from; i < to; i++) {
                result[i] = matrix[i].dot(x);
            }
        });
        return result;
    }

    @Override
    public double[] units() {
        return units;
    }

    @Override
    public double[] target(double[] y, double[] finalUnits) {
        return Checks.vector("y", y, rows.length);
    }

    private double[] whitened(double[] y) {
        return Vectors.of(y.length, i -> Math.sqrt(weights[i]) * y[i]);
    }

    @Override
    public double[] linearTerm(double[] target) {
        return product(columns, whitened(target));
    }

    @Override
    public double[] times(double[] p) {
        return product(columns, product(rows, p));
    }

    @Override
    public double curvature(double[] p) {
        return Math.pow(Vectors.norm(product(rows, p)), 2);
    }

    @Override
    public void addGradient(double[] x, double[] target, AccurateVector sum) {
        sum.add(1, times(x));
        sum.add(-1, linearTerm(target));
    }

    @Override
    public double value(double[] x, double[] target) {
        return Math.pow(Vectors.norm(Vectors.minus(product(rows, x), whitened(target))), 2);
    }

    @Override
    public Regression weighted(double[] other) {
        return new SparseSumOfSquares(given, units.length, other);
    }

    @Override
    public SparseRow[] root() {
        return rows;
    }

    @Override
    public Quadratic dense() {
        return new SumOfSquares(design(), weights, UnaryOperator.identity());
    }

    @Override
    public double[][] design() {
        int n = units.length;
        Checks.memory(
                "factoring a sparse design of " + rows.length + " by " + n,
                3.0 * rows.length * n + 6.0 * n * n,
                "use Solver.em() or Solver.automatic() with bounds only");
        return Matrices.of(given.length, i -> given[i].dense(n));
    }

    @Override
    public double[][] matrix() {
        return dense().matrix();
    }

    @Override
    public Quadratic mapped(double[][] map) {
        return dense().mapped(map);
    }

    @Override
    public Metric factor(double ridge) {
        return dense().factor(ridge);
    }
}
