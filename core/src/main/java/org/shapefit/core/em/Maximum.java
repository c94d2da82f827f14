package org.shapefit.core.em;

import java.util.Arrays;
import java.util.function.Function;
import org.shapefit.core.Constraints;
import org.shapefit.core.SolverException;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.RowSpace;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.text.Spelling;

/** Where an iteration ended, and why. Only a converged result gives its {@link #parameters}. Immutable. */
public final class Maximum {
    /** Why an iteration stopped. */
    public enum Stop {
        /** It reached a fixed point, and no nearby point was higher. That may be a local maximum. */
        CONVERGED,
        /** It ran out of iterations. */
        ITERATION_LIMIT,
        /** An update lowered the objective, so one of the two is wrong. */
        WENT_DOWNHILL,
        /** An update left the domain. */
        LEFT_DOMAIN,
        /** An update or the objective was NaN or infinite. */
        NOT_FINITE,
        /** It came to rest where the objective still rises. */
        STALLED
    }

    private final Objective model;
    private final Constraints constraints;
    private final double[] theta;
    private final double objective;
    private final double[] trace;
    private final Stop stop;
    private final String detail;
    private final Function<double[], double[][]> information;

    Maximum(
            Objective model,
            Constraints constraints,
            double[] theta,
            double objective,
            double[] trace,
            Stop stop,
            String detail,
            Function<double[], double[][]> information) {
        this.model = model;
        this.constraints = constraints;
        this.theta = theta;
        this.objective = objective;
        this.trace = trace;
        this.stop = stop;
        this.detail = detail;
        this.information = information;
    }

    /** Returns why the iteration stopped; {@link #toString} gives the details. */
    public Stop stop() {
        return stop;
    }

    /** Says whether it converged. */
    public boolean converged() {
        return stop == Stop.CONVERGED;
    }

    /**
     * Returns the maximiser.
     *
     * @throws SolverException with the reason, unless the iteration converged
     */
    public double[] parameters() {
        if (!converged()) {
            throw new SolverException(toString());
        }
        return theta.clone();
    }

    /**
     * Returns the objective at the maximum; for {@link GaussNewton}, the residual sum of squares.
     *
     * @throws SolverException with the reason, unless the iteration converged
     */
    public double objective() {
        parameters();
        return objective;
    }

    /** Returns the last sound point, converged or not. */
    public double[] lastPoint() {
        return theta.clone();
    }

    /** Returns the number of iterations. An accelerated one may call the update several times. */
    public int iterations() {
        return trace.length - 1;
    }

    /** Returns the objective at the start, once that meets the constraints, and after each iteration. */
    public double[] trace() {
        return trace.clone();
    }

    /**
     * Returns the inverse of the observed information (for scoring and Gauss–Newton, of the information that they use),
     * with binding constraints held as equalities. At a binding inequality the estimate is not normal; use a profile
     * interval.
     *
     * @throws SolverException if the iteration did not converge, or the information is not positive definite
     */
    public double[][] covariance() {
        return invert(information.apply(parameters()));
    }

    /**
     * Returns the covariance, as {@link #covariance()} does, from a chosen estimate of the information.
     *
     * @throws IllegalArgumentException if the model lacks what the method needs
     */
    public double[][] covariance(InformationMethod method) {
        Checks.require(
                method != InformationMethod.SUPPLEMENTED_EM || Restrictions.binding(constraints, theta).length == 0,
                "supplemented EM holds only at an unrestricted maximum; use OAKES");
        return invert(method.information(model, parameters()));
    }

    /** Returns the square roots of the diagonal of {@link #covariance()}. */
    public double[] standardErrors() {
        return roots(covariance());
    }

    /** Returns the square roots of the diagonal of {@link #covariance(InformationMethod)}. */
    public double[] standardErrors(InformationMethod method) {
        return roots(covariance(method));
    }

    private static double[] roots(double[][] covariance) {
        return Vectors.of(covariance.length, j -> Math.sqrt(Math.max(0, covariance[j][j])));
    }

    private double[][] invert(double[][] matrix) {
        double[] units = Vectors.of(theta.length, j -> matrix[j][j] == 0 ? 1 : 1 / Math.sqrt(Math.abs(matrix[j][j])));
        RowSpace held = RowSpace.of(
                Arrays.stream(Restrictions.binding(constraints.and(model.edges()), theta))
                        .map(row -> Vectors.product(row, units))
                        .toArray(double[][]::new),
                theta.length);
        double[][] free = Arrays.stream(held.complement())
                .map(direction -> Vectors.product(direction, units))
                .toArray(double[][]::new);
        Cholesky factor = Cholesky.skipping(Matrices.sandwich(free, matrix), 1e-9);
        if (factor.skipped().length > 0) {
            throw new SolverException(
                    "there are no standard errors: the information is not positive definite, so the parameters are not identified or this is no interior maximum");
        }
        return free.length == 0
                ? new double[theta.length][theta.length]
                : Matrices.sandwich(Matrices.transpose(free), factor.inverse());
    }

    @Override
    public String toString() {
        return converged()
                ? "converged in " + Spelling.count(iterations(), "iteration") + ", at objective " + objective
                : "no maximum was found: " + detail;
    }
}
