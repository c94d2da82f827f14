package org.shapefit.core.internal.qp;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.AccurateVector;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Fused;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * ½ Σ w (y − Xθ)²; the target is y. Gradients come from accurate residuals, never from X'X, so refinement recovers the
 * digits that the normal equations lose.
 */
public final class SumOfSquares implements Regression {
    /** Up to this condition number of X'WX, its Cholesky factor is good enough, and far quicker than QR. */
    private static final double GRAM_LIMIT = 1e9;

    /** Beyond this condition number of X'WX, the square of X's own, the columns count as dependent. */
    private static final double SINGULAR = 1e26;

    private static final double RIDGE = 1e-12;

    private final double[][] design;
    private final double[] weights;
    private final double[] units;
    private final UnaryOperator<double[]> whiten;
    private volatile double @Nullable [][] gram;

    /**
     * Shares the weights, copies the design, and applies {@code whiten} to each response, as was done to the design.
     */
    public SumOfSquares(double[][] x, double[] weights, UnaryOperator<double[]> whiten) {
        this.weights = weights;
        this.whiten = whiten;
        int n = x[0].length;
        double[] sizes = new double[n];
        for (int i = 0; i < x.length; i++) {
            double root = Math.sqrt(weights[i]);
            double[] row = x[i];
            for (int j = 0; j < n; j++) {
                sizes[j] = Math.max(sizes[j], Math.abs(root * row[j]));
            }
        }
        double[] rough = Vectors.of(n, j -> 1 / Vectors.powerOfTwo(sizes[j]));
        double[] squares = new double[n];
        for (int i = 0; i < x.length; i++) {
            double root = Math.sqrt(weights[i]);
            double[] row = x[i];
            for (int j = 0; j < n; j++) {
                double entry = root * row[j] * rough[j];
                squares[j] += entry * entry;
            }
        }
        units = Vectors.of(n, j -> sizes[j] == 0 ? 0 : rough[j] / Vectors.powerOfTwo(Math.sqrt(squares[j])));
        design = Matrices.of(x.length, i -> weights[i] == 0 ? new double[n] : Vectors.product(x[i], units));
    }

    @Override
    public double[] units() {
        return units;
    }

    @Override
    public double[] target(double[] given, double[] finalUnits) {
        double[] y = whiten.apply(Checks.vector("y", given, design.length));
        return Vectors.of(y.length, i -> weights[i] == 0 ? 0 : y[i]);
    }

    /** Returns W^½ X in the equilibrated variables; rows may be shared. */
    private double[][] weightedRows() {
        return Matrices.of(
                design.length, i -> weights[i] == 1 ? design[i] : Vectors.scaled(Math.sqrt(weights[i]), design[i]));
    }

    @Override
    public double[][] matrix() {
        double[][] known = gram;
        if (known == null) {
            known = Matrices.gram(weightedRows());
            gram = known;
        }
        return known;
    }

    @Override
    public double[] linearTerm(double[] target) {
        return Matrices.combine(Vectors.product(weights, target), design, units.length);
    }

    @Override
    public double[] times(double[] p) {
        return linearTerm(Matrices.times(design, p));
    }

    @Override
    public double curvature(double[] p) {
        double[] image = Matrices.times(design, p);
        double curvature = Vectors.dot(image, Vectors.product(weights, image));
        return curvature * SINGULAR > Vectors.dot(p, p) ? curvature : 0;
    }

    @Override
    public void addGradient(double[] x, double[] target, AccurateVector sum) {
        double[] rest = new double[design.length];
        double[] excess = excess(x, target, rest);
        for (int i = 0; i < design.length; i++) {
            double weighted = weights[i] * excess[i];
            sum.add(weighted, design[i]);
            rest[i] = weights[i] * rest[i] + Fused.lost(weights[i], excess[i], weighted);
        }
        sum.add(1, Matrices.combine(rest, design, x.length));
        double size = Vectors.norm(x) + Vectors.norm(Vectors.of(target.length, i -> Math.sqrt(weights[i]) * target[i]));
        for (int j = 0; j < x.length; j++) {
            sum.widen(j, size);
        }
    }

    /** Returns Xx − y, and writes what rounding left out of it. */
    private double[] excess(double[] x, double[] target, double[] rest) {
        double[] excess = new double[design.length];
        Parallel.ranges(design.length, 1 + 4 * Parallel.CHUNK / x.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                excess[i] = AccurateVector.dot(-target[i], design[i], x, rest, i);
            }
        });
        return excess;
    }

    @Override
    public double value(double[] x, double[] target) {
        double[] excess = excess(x, target, new double[design.length]);
        return AccurateVector.dot(0, excess, Vectors.product(weights, excess));
    }

    @Override
    public double[][] design() {
        return inUserColumns(design);
    }

    @Override
    public Regression weighted(double[] other) {
        return new SumOfSquares(design(), other, whiten);
    }

    @Override
    public SparseRow[] root() {
        return Arrays.stream(weightedRows()).map(SparseRow::of).toArray(SparseRow[]::new);
    }

    @Override
    public Quadratic mapped(double[][] map) {
        return new SumOfSquares(Matrices.times(design(), map), weights, whiten);
    }

    @Override
    public Metric factor(double ridge) {
        Metric metric = Metric.of(matrix(), 0, GRAM_LIMIT);
        if (metric != null) {
            return metric;
        }
        int n = units.length;
        double[][] rows = weightedRows();
        if (rows.length >= n) {
            Cholesky factor = triangle(rows);
            metric = Metric.of(factor, 0);
            if (factor.skipped().length == 0 && metric.inverseTrace() < SINGULAR) {
                return metric;
            }
        }
        double[][] padded = Matrices.of(
                rows.length + n,
                i -> i < rows.length ? rows[i] : Vectors.scaled(Math.sqrt(RIDGE), Vectors.unit(n, i - rows.length)));
        return Metric.of(triangle(padded), RIDGE);
    }

    /** Returns the R of a Householder QR decomposition, which factors X'X without forming it. */
    private static Cholesky triangle(double[][] rows) {
        int n = rows[0].length;
        QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(rows.length, n);
        // A column that comes out exactly zero is reported as failure; its zero pivot is all that the caller needs.
        qr.decompose(new DMatrixRMaj(rows));
        double[] r = qr.getR(null, true).getData();
        return Cholesky.ofUpper(Matrices.of(n, i -> Arrays.copyOfRange(r, i * n, (i + 1) * n)));
    }
}
