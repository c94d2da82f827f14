package org.shapefit.inference.internal.profile;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.shapefit.core.Constraints;
import org.shapefit.core.InfeasibleException;
import org.shapefit.core.SolverException;
import org.shapefit.core.em.GaussNewton;
import org.shapefit.core.em.Maximiser;
import org.shapefit.core.em.Maximum;
import org.shapefit.core.internal.check.Checks;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;

/** Profiles a log-likelihood of the EM engine. */
public final class ProfiledLikelihood {
    /** Two log-likelihoods that differ by this, which moves no interval, are of one maximum. */
    private static final double SAME_MAXIMUM = 1e-4;

    /** So are two that differ by this share of their size. */
    private static final double ROUNDING = 1e-13;

    private ProfiledLikelihood() {}

    /** Prepares a log-likelihood, given its method and the maximum that it found. */
    public static ProfiledModel of(Maximiser<?> method, Maximum best) {
        Checks.require(
                !(method instanceof GaussNewton),
                "a profile needs a log-likelihood; write the model as an Objective and use Newton");
        double[] theta = best.parameters();
        Checks.require(best.isStationary(), "there is no profile: " + best);
        Maximum own = method.fit(theta);
        Checks.require(
                Math.abs(own.objective() - best.objective()) <= SAME_MAXIMUM + ROUNDING * Math.abs(best.objective()),
                "the maximum given is not this method's: its objective is " + best.objective()
                        + ", but from there the method reaches " + own.objective()
                        + ". Pass the method that found it, with the same model and constraints");
        return new ProfiledModel() {
            @Override
            public double[] parameters() {
                return theta;
            }

            @Override
            public double degrees(double[] row) {
                return Double.POSITIVE_INFINITY;
            }

            @Override
            public double stride(double[] row) {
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
            public ToDoubleBiFunction<double[], Double> statistic() {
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
