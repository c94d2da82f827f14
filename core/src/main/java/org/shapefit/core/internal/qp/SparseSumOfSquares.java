package org.shapefit.core.internal.qp;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Heap;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** ½ Σ w (y − Xθ)² for a sparse X, through products alone. Whatever needs a factorisation goes to a dense copy. */
public final class SparseSumOfSquares implements Regression {
    private final SparseRow[] given;
    private final double[] weights;
    private final double[] units;
    /** W^½ X in the equilibrated variables, by rows and by columns, so that both products run on all cores. */
    private final CompressedRows rows;

    private final CompressedRows columns;

    /** Shares the rows and weights. */
    public SparseSumOfSquares(SparseRow[] design, int width, double[] weights) {
        given = design;
        this.weights = weights;
        CompressedRows unscaled =
                CompressedRows.of(design).transpose(width, Vectors.of(weights.length, i -> Math.sqrt(weights[i])));
        units = Vectors.of(
                width,
                j -> unscaled.row(j).size() == 0
                        ? 0
                        : 1 / Vectors.powerOfTwo(Vectors.norm(unscaled.row(j).value())));
        rows = unscaled.transpose(design.length, units);
        columns = rows.transpose(width, Vectors.filled(design.length, 1));
    }

    @Override
    public double[] units() {
        return units;
    }

    @Override
    public double[] target(double[] y, double[] finalUnits) {
        return Checks.vector("y", y, given.length);
    }

    private double[] whitened(double[] y) {
        return Vectors.of(y.length, i -> Math.sqrt(weights[i]) * y[i]);
    }

    @Override
    public double[] linearTerm(double[] target) {
        return columns.times(whitened(target));
    }

    @Override
    public double[] times(double[] p) {
        return columns.times(rows.times(p));
    }

    @Override
    public double curvature(double[] p) {
        return Math.pow(Vectors.norm(rows.times(p)), 2);
    }

    @Override
    public void addGradient(double[] x, double[] target, AccurateVector sum) {
        sum.add(1, times(x));
        sum.add(-1, linearTerm(target));
    }

    @Override
    public double value(double[] x, double[] target) {
        return Math.pow(Vectors.norm(Vectors.minus(rows.times(x), whitened(target))), 2);
    }

    @Override
    public Regression weighted(double[] other) {
        return new SparseSumOfSquares(given, units.length, other);
    }

    @Override
    public SparseRow[] root() {
        return IntStream.range(0, given.length).mapToObj(rows::row).toArray(SparseRow[]::new);
    }

    @Override
    public Quadratic dense() {
        return new SumOfSquares(design(), weights, UnaryOperator.identity());
    }

    @Override
    public double[][] design() {
        int n = units.length;
        Heap.require(
                "factoring a sparse design of " + given.length + " by " + n,
                3.0 * given.length * n + 6.0 * n * n,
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

    @Override
    public double[] fitted(double[] theta) {
        return Vectors.of(given.length, i -> given[i].dot(theta));
    }
}
