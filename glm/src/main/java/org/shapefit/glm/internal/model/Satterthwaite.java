package org.shapefit.glm.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.covariance.Posterior;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.smooth.Differences;
import org.shapefit.glm.internal.smooth.RestrictedLikelihood;
import org.shapefit.glm.internal.smooth.Smoothing;
import org.shapefit.glm.internal.working.PenalisedModel;
import org.shapefit.glm.internal.working.Penalty;
import org.shapefit.glm.internal.working.Problem;
import org.shapefit.glm.internal.working.SerialErrors;

/**
 * The degrees of freedom behind a standard error that rests on estimated variances or an estimated ρ: those of the χ²
 * whose relative variance is that of its square (Satterthwaite, 1946). An effect that varies only between 12 groups so
 * gets about 11.
 */
final class Satterthwaite implements ToDoubleFunction<SparseRow> {
    /** The differences' step in log λ and atanh ρ. */
    private static final double LENGTH = 0.02;

    /** Beyond this many groups, Student's law on their number is the normal for every purpose. */
    private static final int MANY_GROUPS = 1000;

    /** A parameter with less curvature than this is on its edge, where it moves no error. */
    private static final double FLAT = 1e-4;

    private final Estimate estimate;
    private final double residualDegrees;
    private final int[] random;
    private final int size;
    private final List<Nearby> sides = new ArrayList<>();
    private @Nullable Cholesky information;

    /** The fit's variances after a move in one parameter. */
    private record Nearby(Posterior posterior, double dispersion) {}

    Satterthwaite(Estimate estimate, double residualDegrees) {
        this.estimate = estimate;
        this.residualDegrees = residualDegrees;
        List<Penalty> penalties = estimate.problem().penalties();
        random = IntStream.range(0, penalties.size())
                .filter(a -> penalties.get(a).random() && penalties.get(a).rank() <= MANY_GROUPS)
                .toArray();
        size = random.length + (estimate.problem().errorCovariance() instanceof SerialErrors ? 1 : 0);
    }

    private double criterion(double[] move) {
        Problem problem = estimate.problem();
        if (problem.errorCovariance() instanceof SerialErrors errors && move[size - 1] != 0) {
            double rho = Math.tanh(FastMath.atanh(errors.rho()) + move[size - 1]);
            problem = problem.withErrors(errors.at(errors.series().whole() ? rho : Math.max(0, rho)));
        }
        double[] strengths = estimate.smoothness().strengths().clone();
        for (int k = 0; k < random.length; k++) {
            strengths[random[k]] *= Math.exp(move[k]);
        }
        PenalisedModel system = estimate.system(estimate.expandedIn(problem), strengths);
        RestrictedLikelihood found = new Smoothing(problem, estimate.bounds().restrictions(), null)
                .likelihood(system, strengths, estimate.law().hasKnownDispersion() ? 1 : Double.NaN);
        if (SparseRow.of(move).size() == 1) {
            sides.add(new Nearby(
                    new Posterior(system, strengths, estimate.bounds().equalities()), found.dispersion()));
        }
        return found.value();
    }

    /** The moves are made upwards in each parameter, and then downwards. */
    private synchronized Cholesky information() {
        if (information == null) {
            double[][] hessian = Differences.of(this::criterion, size, criterion(new double[size]), LENGTH)
                    .hessian();
            for (int k = 0; k < size; k++) {
                hessian[k][k] = hessian[k][k] > FLAT ? hessian[k][k] : 0;
            }
            information = Cholesky.skipping(hessian, FLAT);
        }
        return information;
    }

    /** With the variances' ratios known, the dispersion would rest on the groups' degrees of freedom too. */
    private double pooledDegrees() {
        return Math.max(
                residualDegrees,
                (double) estimate.problem().count()
                        - estimate.problem().rank()
                        + estimate.problem().randomEffects());
    }

    @Override
    public double applyAsDouble(SparseRow row) {
        if (size == 0) {
            return residualDegrees;
        }
        Cholesky factor = information();
        double[] logs = sides.stream()
                .mapToDouble(side -> Math.log(side.dispersion) + 2 * Math.log(side.posterior.standardError(row)))
                .toArray();
        double[] gradient = Vectors.of(size, k -> (logs[k] - logs[size + k]) / (2 * LENGTH));
        double share = Math.pow(Vectors.norm(factor.forward(gradient)), 2);
        return Double.isFinite(share) ? Math.max(1, 1 / (1 / pooledDegrees() + share)) : residualDegrees;
    }
}
