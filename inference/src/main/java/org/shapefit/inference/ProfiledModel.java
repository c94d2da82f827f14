package org.shapefit.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.GaussNewton;
import org.shapefit.core.em.Maximiser;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.fit.Fit;
import org.shapefit.glm.internal.fit.Fitter;
import org.shapefit.glm.internal.fit.Problem;
import org.shapefit.glm.internal.terms.Restriction;

/** A fitted model that can be fitted again with one more linear equality, each time from the last such fit. */
abstract class ProfiledModel {
    /** Returns the fitted parameters. */
    abstract double[] parameters();

    /** Returns the degrees of freedom of the dispersion; infinite if it is known. */
    abstract double degrees();

    /** Returns a change in a linear function that is worth trying first. */
    abstract double stride(double[] row);

    /**
     * Returns a function for one thread: the likelihood ratio statistic for row'θ = value, infinite if that is
     * infeasible.
     */
    abstract ToDoubleBiFunction<double[], Double> walker();

    static ProfiledModel of(Fit fit) {
        Estimate best = fit.estimate();
        Problem problem = fit.problem();
        Checks.require(
                best.family().loss() == null,
                "a " + best.family().name() + " fit has no likelihood to profile; use the bootstrap");
        Checks.require(
                fit.dispersion() > 0, "the model fits every row exactly, so there is no dispersion for an interval");
        Cholesky information = best.information();
        return new ProfiledModel() {
            @Override
            double[] parameters() {
                return best.beta();
            }

            @Override
            double degrees() {
                return best.family().hasKnownDispersion() ? Double.POSITIVE_INFINITY : fit.residualDegrees();
            }

            @Override
            double stride(double[] row) {
                double error = Math.sqrt(fit.dispersion())
                        * Vectors.norm(information.forward(problem.design().toFree(SparseRow.of(row))));
                // Under separation the standard error is meaningless, and a stride of that size would overflow.
                double natural = problem.etaScale() * Vectors.largest(row);
                return !(error > 0) ? natural : best.family().isLinear() ? 2 * error : Math.min(2 * error, 2 * natural);
            }

            @Override
            ToDoubleBiFunction<double[], Double> walker() {
                Estimate[] last = {best};
                List<Restriction> own = Fit.restrictions(fit.spec(), problem.design());
                return (row, value) -> {
                    try {
                        List<Restriction> all = Stream.concat(
                                        own.stream(),
                                        Stream.of(
                                                Restriction.of(SparseRow.of(row), value, value, "the profiled value")))
                                .toList();
                        Estimate next = Fitter.refit(problem, last[0], all);
                        double statistic = Math.max(0, next.objective() - best.objective()) / fit.dispersion();
                        last[0] = statistic < 100 ? next : best;
                        return statistic;
                    } catch (InfeasibleException outside) {
                        return Double.POSITIVE_INFINITY;
                    }
                };
            }
        };
    }

    static ProfiledModel of(Maximiser<?> method, Maximum best) {
        Checks.require(
                !(method instanceof GaussNewton),
                "a profile needs a log-likelihood; write the model as an Objective and use Newton");
        double[] theta = best.parameters();
        return new ProfiledModel() {
            @Override
            double[] parameters() {
                return theta;
            }

            @Override
            double degrees() {
                return Double.POSITIVE_INFINITY;
            }

            @Override
            double stride(double[] row) {
                double[] direction = Checks.vector("the combination", row, theta.length);
                try {
                    double variance = Vectors.dot(direction, Matrices.times(best.covariance(), direction));
                    if (variance > 0) {
                        return Math.sqrt(variance);
                    }
                } catch (SolverException singular) {
                    return guess(direction);
                }
                return guess(direction);
            }

            private double guess(double[] row) {
                double size = SparseRow.of(row).absoluteDot(theta);
                return 0.01
                        * (size > 0
                                ? size
                                : Vectors.largest(row) * (Vectors.largest(theta) > 0 ? Vectors.largest(theta) : 1));
            }

            @Override
            ToDoubleBiFunction<double[], Double> walker() {
                double[][] last = {theta};
                return (row, value) -> {
                    try {
                        Maximum next = method.subjectTo(Constraints.equalTo(new double[][] {row}, new double[] {value}))
                                .fit(last[0]);
                        double statistic = 2 * (best.objective() - next.objective());
                        Checks.require(
                                statistic > -1e-6,
                                "the profile found a higher point, so the maximum given is only local; fit again from "
                                        + Arrays.toString(next.parameters()));
                        last[0] = statistic < 20 ? next.parameters() : theta;
                        return Math.max(0, statistic);
                    } catch (InfeasibleException outside) {
                        return Double.POSITIVE_INFINITY;
                    }
                };
            }
        };
    }
}
