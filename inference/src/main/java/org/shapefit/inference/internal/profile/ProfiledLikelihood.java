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
public final class ProfiledLikelihood extends ProfiledModel {
    /** Two log-likelihoods that differ by this, which moves no interval, are of one maximum. */
    private static final double SAME_MAXIMUM = 1e-4;

    /** So are two that differ by this share of their size. */
    private static final double ROUNDING = 1e-13;

    /** A statistic above this is clear of the error that convergence leaves, so the search can follow its growth. */
    private static final double MEASURABLE = 1e-5;

    /** A first step that is too short for that grows by this factor at a time. */
    private static final double GROWTH = 100;

    /** It grows to at most this multiple of the parameters' size; beyond, rounding alone could raise the statistic. */
    private static final double FARTHEST = 1e6;

    private final Maximiser<?> method;
    private final Maximum best;
    private final double[] theta;

    private ProfiledLikelihood(Maximiser<?> method, Maximum best) {
        this.method = method;
        this.best = best;
        theta = best.parameters();
    }

    /** Prepares a log-likelihood, given its method and the maximum that it found. */
    public static ProfiledModel of(Maximiser<?> method, Maximum best) {
        Checks.require(
                !(method instanceof GaussNewton),
                "a profile needs a log-likelihood; write the model as an Objective and use Newton");
        Checks.require(best.isStationary(), "there is no profile: " + best);
        // At the maximum a run gains only rounding, so how it stops says nothing; only its height matters.
        Maximum own = method.fit(best.parameters());
        double reached = own.trace()[own.iterations()];
        Checks.require(
                Math.abs(reached - best.objective()) <= SAME_MAXIMUM + ROUNDING * Math.abs(best.objective()),
                "the maximum given is not this method's: its objective is " + best.objective()
                        + ", but from there the method reaches " + reached
                        + ". Pass the method that found it, with the same model and constraints");
        return new ProfiledLikelihood(method, best);
    }

    @Override
    public double[] parameters() {
        return theta;
    }

    @Override
    public double degrees(double[] row) {
        return Double.POSITIVE_INFINITY;
    }

    /**
     * EM only creeps towards an edge, and may leave an estimate of 1e-30 with no standard error. Neither is a guide to
     * the interval's width, so the step grows until the likelihood feels it.
     */
    @Override
    public double stride(double[] row) {
        double first = standardError(Checks.vector("the combination", row, theta.length));
        double centre = Vectors.dot(row, theta);
        double longest = FARTHEST * Vectors.largest(row) * Math.max(1, Vectors.largest(theta));
        double step = first;
        do {
            if (isFelt(row, centre + step) || isFelt(row, centre - step)) {
                return step;
            }
            step = Math.max(GROWTH * step, Double.MIN_NORMAL);
        } while (step < longest);
        return first;
    }

    private boolean isFelt(double[] row, double value) {
        try {
            double statistic = statistic().applyAsDouble(row, value);
            return statistic > MEASURABLE && Double.isFinite(statistic);
        } catch (SolverException noFit) {
            return false;
        }
    }

    /** Where there is none, it returns a guess from the parameters' size. */
    private double standardError(double[] direction) {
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
                * (size > 0 ? size : Vectors.largest(row) * (Vectors.largest(theta) > 0 ? Vectors.largest(theta) : 1));
    }

    @Override
    public ToDoubleBiFunction<double[], Double> statistic() {
        double[][] last = {theta};
        return (row, value) -> {
            try {
                Constraints held = Constraints.equalTo(new double[][] {row}, new double[] {value});
                Maximum next = refit(method.subjectTo(held), last[0], theta);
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

    /** Fits from the last point of the profile, or if that fails from the maximum, which shows any edge nearby. */
    private static Maximum refit(Maximiser<?> method, double[] last, double[] maximum) {
        if (Arrays.equals(last, maximum)) {
            return method.fit(maximum);
        }
        try {
            Maximum near = method.fit(last);
            return near.converged() ? near : method.fit(maximum);
        } catch (SolverException jammed) {
            return method.fit(maximum);
        }
    }
}
