package org.shapefit.core.em;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.Constraints;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;

/**
 * Nonlinear least squares under linear constraints, by Gauss–Newton steps with halving. The result's objective is the
 * residual sum of squares, and its covariance s²(J'J)⁻¹. Immutable.
 */
public final class GaussNewton extends Maximiser<GaussNewton> {
    private final UnaryOperator<double[]> residuals;
    private final @Nullable Function<double[], double[][]> jacobian;

    private GaussNewton(
            UnaryOperator<double[]> residuals,
            @Nullable Function<double[], double[][]> jacobian,
            Constraints constraints,
            Driver.Control control) {
        super(constraints, control);
        this.residuals = residuals;
        this.jacobian = jacobian;
    }

    private record Loss(UnaryOperator<double[]> residuals, double offset) implements Objective {
        @Override
        public double value(double[] theta) {
            return offset - Math.pow(Vectors.norm(residuals.apply(theta)), 2) / 2;
        }

        @Override
        public boolean isInDomain(double[] theta) {
            return Double.isFinite(value(theta.clone()));
        }
    }

    /**
     * Returns the method for a function from the parameters to the residuals. Where one is NaN, the step is shortened.
     */
    public static GaussNewton of(UnaryOperator<double[]> residuals) {
        return new GaussNewton(residuals, null, Constraints.none(1), Driver.Control.DEFAULT);
    }

    /** Gives the residuals' derivatives, one row for each residual; otherwise they are found numerically. */
    public GaussNewton withJacobian(Function<double[], double[][]> derivatives) {
        return new GaussNewton(residuals, derivatives, constraints, control);
    }

    @Override
    GaussNewton with(Constraints newConstraints, Driver.Control newControl) {
        return new GaussNewton(residuals, jacobian, newConstraints, newControl);
    }

    @Override
    public Maximum fit(double... start) {

        Objective loss = new Loss(residuals, 0);
        // An exact fit has no size of its own by which to choose the steps for differences, so it borrows the start's.
        Objective sized = new Loss(residuals, 1e-3 * loss.value(checked(loss, start)));
        Function<double[], double[][]> rows = theta -> jacobian != null
                ? jacobian.apply(theta.clone())
                : Matrices.transpose(Derivatives.jacobian(sized, theta, residuals));
        Objective model = new Derivatives.Differentiable(
                loss,
                theta -> Matrices.combine(
                        Vectors.scaled(-1, residuals.apply(theta.clone())), rows.apply(theta), theta.length),
                null);
        return Newton.scoring(model, theta -> Matrices.gram(rows.apply(theta)))
                .with(constraints, control)
                .run(value -> -2 * value, start)
                .result(
                        theta -> {
                            double[] r = residuals.apply(theta.clone());
                            int free = theta.length
                                    - RowSpace.of(Restrictions.binding(constraints, theta), theta.length)
                                            .rank();
                            return Matrices.scaled(
                                    (r.length - free) / Vectors.dot(r, r), Matrices.gram(rows.apply(theta)));
                        },
                        false);
    }
}
