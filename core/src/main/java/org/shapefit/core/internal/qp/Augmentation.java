package org.shapefit.core.internal.qp;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Tan's data augmentation of a design. Splitting each row's residual among its columns in shares λ gives the diagonal
 * complete-data information Σ_i x_ij²/λ_ij, which bounds X'X from above.
 */
public record Augmentation(SparseRow[] rows, int columns) {
    private static final double LARGEST_PARAMETER = 50;

    /** Returns the information for shares in proportion to |x|^r (3.7). */
    public double[] information(double r) {
        double[] information = new double[columns];
        for (SparseRow row : rows) {
            double[] x = row.value();
            double largest = Vectors.largest(x);
            double[] shares = Vectors.of(
                    x.length, k -> r == 1 ? Math.abs(x[k]) / largest : Math.pow(Math.abs(x[k]) / largest, r));
            double total = Vectors.sum(shares);
            for (int k = 0; k < x.length; k++) {
                information[row.index()[k]] += x[k] * x[k] * total / shares[k];
            }
        }
        return information;
    }

    /** Returns the information for equal shares among all columns, zero or not (2.3). */
    public double[] evenInformation() {
        double[] information = new double[columns];
        for (SparseRow row : rows) {
            new SparseRow(row.index(), Vectors.product(row.value(), row.value())).addTo(information, columns);
        }
        return information;
    }

    /**
     * Returns the r that minimises a measure of the information. Each entry is log-convex in r, so there is one valley.
     */
    public double minimise(ToDoubleFunction<double[]> measure) {
        DoubleUnaryOperator size = r -> Math.min(Double.MAX_VALUE, measure.applyAsDouble(information(r)));
        double upper = 2;
        while (upper < LARGEST_PARAMETER && size.applyAsDouble(upper) < size.applyAsDouble(upper / 2)) {
            upper = Math.min(LARGEST_PARAMETER, 2 * upper);
        }
        double best = new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                        new MaxEval(1000),
                        new UnivariateObjectiveFunction(size::applyAsDouble),
                        GoalType.MINIMIZE,
                        new SearchInterval(0, upper))
                .getPoint();
        return size.applyAsDouble(0) <= size.applyAsDouble(best) ? 0 : best;
    }
}
