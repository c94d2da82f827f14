package org.shapefit.glm.internal.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.glm.internal.fit.Estimate;
import org.shapefit.glm.internal.likelihood.ErrorStructure;
import org.shapefit.glm.internal.spi.Degrees;
import org.shapefit.glm.internal.system.PenalisedModel;
import org.shapefit.glm.internal.system.Posterior;
import org.shapefit.glm.internal.system.Problem;
import org.shapefit.glm.internal.variance.Derivatives;
import org.shapefit.glm.internal.variance.Prior;
import org.shapefit.glm.internal.variance.RestrictedLikelihood;

/** Finds how a fit's variances change with its variance parameters, which gives their {@link Degrees}. */
final class Satterthwaite {
    /** The step of the differences that give the criterion's Hessian, in log λ and in the errors' parameters. */
    private static final double LENGTH = 0.02;

    /** Beyond this many groups, Student's law on their number is the normal for every purpose. */
    private static final int MANY_GROUPS = 1000;

    /** A parameter with less curvature than this is on its edge, where it moves no error. */
    private static final double FLAT = 1e-4;

    private final Estimate estimate;
    private final Prior prior;
    private final int[] random;
    private final List<Posterior> posteriors = new ArrayList<>();
    private final double[] dispersions;
    private final Degrees degrees;

    /** The model after a move in its variance parameters. */
    private record Moved(PenalisedModel system, double[] strengths, RestrictedLikelihood criterion) {}

    private static int[] random(Problem problem) {
        return problem.penalties(penalty -> penalty.random() && penalty.rank() <= MANY_GROUPS);
    }

    /** Says whether a fit has any such parameter. */
    static boolean appliesTo(Estimate estimate) {
        return random(estimate.problem()).length
                        + estimate.likelihood().errors().parameters().size()
                > 0;
    }

    Satterthwaite(Estimate estimate, double residualDegrees) {
        this.estimate = estimate;
        Problem problem = estimate.problem();
        prior = Prior.of(problem, estimate.bounds().restrictions());
        random = random(problem);
        int size = random.length + estimate.likelihood().errors().parameters().size();
        ToDoubleFunction<double[]> criterion = move -> {
            Moved moved = moved(move);
            return moved.criterion.value(moved.strengths);
        };
        double[][] hessian = Derivatives.of(criterion, size, criterion.applyAsDouble(new double[size]), LENGTH)
                .hessian();
        for (int k = 0; k < size; k++) {
            hessian[k][k] = hessian[k][k] > FLAT ? hessian[k][k] : 0;
        }
        Cholesky factor = Cholesky.skipping(hessian, FLAT);
        dispersions = new double[size + 1];
        for (int k = 0; k <= size; k++) {
            Moved moved = moved(
                    k == 0
                            ? new double[size]
                            : Vectors.scaled(Degrees.MOVE, factor.backward(Vectors.unit(size, k - 1))));
            posteriors.add(new Posterior(moved.system, moved.strengths, prior.equalities()));
            dispersions[k] = moved.criterion.dispersion(moved.strengths);
        }
        // With the variances' ratios known, the dispersion would rest on the groups' degrees of freedom too.
        degrees = Degrees.constant(Math.max(
                residualDegrees, (double) estimate.likelihood().count() - problem.rank() + problem.randomEffects()));
    }

    private Moved moved(double[] move) {
        List<ErrorStructure.Parameter> errors = estimate.likelihood().errors().parameters();
        double[] ofErrors = Arrays.copyOfRange(move, random.length, move.length);
        Problem problem = Vectors.largest(ofErrors) == 0
                ? estimate.problem()
                : estimate.problem()
                        .withErrors(
                                Vectors.of(ofErrors.length, k -> errors.get(k).value() + ofErrors[k]));
        double[] strengths = estimate.smoothness().strengths().clone();
        for (int k = 0; k < random.length; k++) {
            strengths[random[k]] *= Math.exp(move[k]);
        }

        PenalisedModel system = estimate.system(estimate.expandedIn(problem), strengths);
        double dispersion = estimate.law().hasKnownDispersion() ? 1 : Double.NaN;
        return new Moved(system, strengths, new RestrictedLikelihood(problem.likelihood(), prior, system, dispersion));
    }

    /** Returns the degrees of freedom behind the variance of a linear function of β. */
    double of(SparseRow row) {
        return degrees.at(Degrees.sensitivity(Vectors.of(
                dispersions.length,
                k -> dispersions[k] * Math.pow(posteriors.get(k).standardError(row), 2))));
    }

    /** Returns the same in the form that a model keeps. */
    Degrees saved() {
        return new Degrees(
                degrees.pooled(),
                Degrees.sensitivity(dispersions),
                Lists.of(dispersions.length, k -> posteriors.get(k).covariance(dispersions[k])));
    }
}
